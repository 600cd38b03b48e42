package apertura.io.cerr;

import apertura.io.caseassembly.Beams;
import apertura.io.caseassembly.CubeOrder;
import apertura.io.caseassembly.Names;
import apertura.io.files.Faults;
import apertura.io.mat.MatFile;
import apertura.io.mat.MatValue;
import apertura.io.plan.Fingerprint;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.FormerReading;
import apertura.model.GoalSet;
import apertura.model.Note;
import apertura.model.PatientPosition;
import apertura.model.Progress;
import apertura.model.Provenance;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Imports one IM entry of a planC. The case's grid is the uniform scan's. */
public final class CerrPlan {
    private static final String VARIABLE = "planC";

    private final Path path;
    private final MatFile file;
    private final PlanC plan;
    private final Map<Integer, MatValue> computed = new TreeMap<>();

    /** Refuses a plan in which no entry has beamlets. */
    public CerrPlan(Path path, MatFile file) {
        this.path = path;
        this.file = file;
        plan = new PlanC(path, file.get(VARIABLE));
        List<MatValue> entries = plan.section("IM");
        for (int i = 0; i < entries.size(); i++) {
            for (String field : List.of("IMDosimetry", "IMSetup")) {
                MatValue dosimetry = plan.load(entries.get(i).field(field));
                if (!dosimetry.field("beamlets").isEmpty()
                        || dosimetry.field("beams").list().stream()
                                .anyMatch(beam -> !beam.field("beamlets").isEmpty())) {
                    computed.putIfAbsent(i + 1, dosimetry);
                }
            }
        }
        if (computed.isEmpty()) {
            throw new BadInputException("this CERR plan has no beamlets" + (entries.isEmpty() ? "" : " in any IM entry")
                    + "; compute them in CERR's IMRTP, then save the plan again");
        }
    }

    public static boolean recognises(MatFile file) {
        return file.names().contains(VARIABLE);
    }

    /** Descriptions of the IM entries that have beamlets, by their number in planC. */
    public Map<Integer, String> entries() {
        Map<Integer, String> entries = new TreeMap<>();
        computed.forEach((number, dosimetry) -> {
            String name = dosimetry.field("name").text().strip();
            int beams = dosimetry.field("beams").count();
            entries.put(number, (name.isEmpty() ? "unnamed" : name) + ", " + beams + (beams == 1 ? " beam" : " beams"));
        });
        return entries;
    }

    /** The number is one of {@link #entries}. */
    public Case read(int entry, Progress progress) {
        MatValue dosimetry = Objects.requireNonNull(computed.get(entry));
        List<MatValue> sources = dosimetry.field("beams").list();
        List<Note> notes = new ArrayList<>();
        notes.add(
                Note.of("IM entry " + entry + " was read. Lengths were converted from CERR's cm to mm in DICOM axes."));
        notes.add(Note.of("CERR's beamlet dose is relative, so weights are not monitor units."));
        progress.report("Reading structures", Double.NaN);
        List<MatValue> scans = plan.section("scan");
        int scanNumber = scanNumber(dosimetry, scans);
        if (scanNumber < 0 || scanNumber >= scans.size()) {
            throw new BadInputException(
                    "the scan on which the beamlets were computed is no longer in the plan; compute them again in CERR");
        }
        Scan scan = new Scan(plan, scans.get(scanNumber), notes);
        List<Outline> outlines = outlines(scan, scanNumber, scans, notes);
        List<BeamletTable> tables = BeamletTable.of(plan, dosimetry, sources);
        List<DosedStructure> dosed = DosedStructure.find(outlines, tables, notes);
        DosePoints points = new DosePoints(scan, dosed, tables);
        List<Structure> structures = new ArrayList<>();
        for (Outline outline : outlines) {
            Structure structure = scan.order().structure(outline.name(), outline.mask());
            structures.add(structure);
            coverageNote(outline, dosed, points.rows().covered(structure))
                    .map(Note::of)
                    .ifPresent(notes::add);
        }
        notes.add(Note.of("Where structures overlap, the most finely sampled, and then the smallest, gives the dose."));
        List<Beam> beams = new ArrayList<>();
        for (MatValue source : sources) {
            int number = beams.size();
            beams.add(Beams.lazy(path, geometry(source, scan), beamlets(source), () -> {
                file.checkUnchanged();
                return points.matrix(number);
            }));
        }
        if (sources.stream()
                .anyMatch(beam -> beam.field("collimatorAngle").number(0) != 0
                        || beam.field("couchAngle").number(0) != couchDeg(beam))) {
            notes.add(
                    Note.warning(
                            "CERR computed the beamlets without the collimator or couch angles that its beams state. They were taken as 0, which is what the dose shows."));
        }
        Ct ct = ct(scan, scans.get(scanNumber), notes);
        Provenance provenance =
                new Provenance("CERR", scan.patient(), 0, notes, GoalSet.EMPTY, former(scan, outlines, sources, beams));
        Case patientCase =
                new Case(Names.of(path), scan.order().grid(), points.rows(), ct, structures, beams, provenance);
        // A stored non-zero takes about 4 bytes.
        Beams.checkIfSmall(beams, path.toFile().length() / 4, progress);
        return patientCase;
    }

    /** From 0; -1 if the scan is gone. Plans from before UIDs give a number, or have only one scan. */
    private static int scanNumber(MatValue holder, List<MatValue> scans) {
        String uid = holder.field("assocScanUID").text();
        return uid.isEmpty()
                ? (int) holder.field("associatedScan").number(1) - 1
                : scans.stream()
                        .map(scan -> scan.field("scanUID").text())
                        .toList()
                        .indexOf(uid);
    }

    private List<Outline> outlines(Scan scan, int scanNumber, List<MatValue> scans, List<Note> notes) {
        Masks masks = new Masks(plan, scan, scanNumber);
        List<MatValue> structures = plan.section("structures");
        List<Outline> outlines = new ArrayList<>();
        for (int s = 0; s < structures.size(); s++) {
            MatValue structure = structures.get(s);
            String stated = structure.field("structureName").text().strip();
            String name = stated.isEmpty() ? "Structure " + (s + 1) : stated;
            if (scanNumber(structure, scans) == scanNumber) {
                BitSet mask = Faults.in("structure " + name, () -> masks.of(structure, outlines.size()));
                outlines.add(new Outline(s, name, structure.field("strUID").text(), mask));
            } else {
                notes.add(Note.of(name + " belongs to another scan and was left out."));
            }
        }
        return outlines;
    }

    private static Optional<String> coverageNote(Outline outline, List<DosedStructure> dosed, int covered) {
        int rate = dosed.stream()
                .filter(d -> d.outline().number() == outline.number())
                .mapToInt(DosedStructure::rate)
                .findFirst()
                .orElse(0);
        if (rate == 0) {
            return Optional.of(outline.name() + " has no beamlets"
                    + (covered == 0
                            ? ", so it has no dose and cannot carry a goal."
                            : " of its own; its dose is known only where other structures cover it."));
        }
        return rate == 1
                ? Optional.empty()
                : Optional.of(outline.name() + " was sampled at 1 in " + rate
                        + " rows and columns; each voxel takes the dose of the nearest sample in its slice.");
    }

    private static FormerReading former(Scan scan, List<Outline> outlines, List<MatValue> sources, List<Beam> beams) {
        Orientation orientation = scan.orientation();
        List<BeamGeometry> geometries = sources.stream()
                .map(beam -> geometry(
                        beam,
                        beam.field("couchAngle").number(0),
                        beam.field("collimatorAngle").number(0),
                        orientation.patient()))
                .toList();
        if (orientation.stored() == orientation.patient()
                && geometries.equals(beams.stream().map(Beam::geometry).toList())) {
            return FormerReading.NONE;
        }
        CubeOrder order = scan.formerOrder();
        return Fingerprint.former(
                order.grid(),
                outlines.stream()
                        .map(outline -> order.structure(outline.name(), outline.mask()))
                        .toList(),
                geometries,
                beams);
    }

    /** IMRTP places the source without the couch angle, unless the stored source has left the isocentre's slice. */
    private static double couchDeg(MatValue beam) {
        return Math.abs(beam.field("zRel").number(0)) > 1e-6
                ? beam.field("couchAngle").number(0)
                : 0;
    }

    /** IMRTP never reads the collimator angle. */
    private static BeamGeometry geometry(MatValue beam, Scan scan) {
        Orientation orientation = scan.orientation();
        return geometry(beam, couchDeg(beam), 0, orientation.stored())
                .restated(orientation.stored(), orientation.patient());
    }

    private static BeamGeometry geometry(MatValue beam, double couchDeg, double collimatorDeg, PatientPosition axes) {
        String modality = beam.field("beamModality").text().strip().toLowerCase(Locale.ROOT);
        if (Stream.of("proton", "electron", "neutron", "carbon").anyMatch(modality::startsWith)) {
            throw new BadInputException("this plan uses " + modality
                    + ", but Apertura plans photon beams only; compute photon beamlets in CERR");
        }
        MatValue centre = beam.field("isocenter");
        MatValue energy = beam.field("beamEnergy");
        return new BeamGeometry(
                new BeamAngle(beam.field("gantryAngle").number(), couchDeg),
                collimatorDeg,
                10 * beam.field("isodistance").number(),
                Orientation.dicomMm(
                        new Vec3(
                                centre.field("x").number(),
                                centre.field("y").number(),
                                centre.field("z").number()),
                        axes),
                energy instanceof MatValue.Numeric ? energy.number(0) : 0);
    }

    private static List<Beamlet> beamlets(MatValue beam) {
        return Beams.beamlets(
                Beams.perBeamlet(beam.field("xPBPosV").source(), 10),
                Beams.perBeamlet(beam.field("yPBPosV").source(), 10),
                10 * beam.field("beamletDelta_x").number(),
                10 * beam.field("beamletDelta_y").number());
    }

    private @Nullable Ct ct(Scan scan, MatValue source, List<Note> notes) {
        Ct ct = scan.ct(plan.load(source.field("scanArray")));
        if (ct == null) {
            notes.add(Note.of("The scan's image is missing or does not fit its grid, so the case has no CT."));
        }
        return ct;
    }
}
