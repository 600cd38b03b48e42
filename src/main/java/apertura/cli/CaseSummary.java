package apertura.cli;

import apertura.evaluation.audit.CaseNotes;
import apertura.io.goals.GoalFiles;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.Decimals;
import apertura.model.Definition;
import apertura.model.Grid;
import apertura.model.Patient;
import apertura.model.Provenance;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Prints what a case holds and what was assumed in reading it. It never prints who the patient is. */
final class CaseSummary {
    private static final int MOST_ANGLES_LISTED = 24;

    private final PrintWriter out;
    private final Case patientCase;

    private CaseSummary(PrintWriter out, Case patientCase) {
        this.out = out;
        this.patientCase = patientCase;
    }

    static void print(PrintWriter out, Case patientCase, long nonZeros) {
        new CaseSummary(out, patientCase).print(nonZeros);
    }

    private void print(long nonZeros) {
        Provenance provenance = patientCase.provenance();
        Patient patient = patientCase.patient();
        Ct ct = patientCase.ct();
        line("Source", provenance.format());
        line(
                "Patient",
                patient.position()
                        + (patient.name().isEmpty() && patient.id().isEmpty()
                                ? ", no name or ID"
                                : ", name or ID kept (not shown)"));
        line("Grid", describe(patientCase.grid()));
        line("CT", ct == null ? "none" : describe(ct.grid()));
        line("Fractions", provenance.fractions() == 0 ? "not given" : Integer.toString(provenance.fractions()));
        if (patientCase.beams().isEmpty()) {
            line(
                    "Beams",
                    patientCase.isPlannable()
                            ? "computed from the CT as a plan needs them"
                            : "none, and no CT, so plans can be judged on this case, but not made");
        } else {
            beams(nonZeros);
        }
        structures();
        section(
                "Defined",
                patientCase.definitions().stream().map(Definition::brief).toList());
        ClinicReport.plans(out, patientCase);
        sections();
    }

    private void beams(long nonZeros) {
        line("Beams", patientCase.beams().size() + " (" + angles() + ")");
        List<Beamlet> beamlets = patientCase.beams().stream()
                .flatMap(beam -> beam.beamlets().stream())
                .toList();
        line(
                "Beamlets",
                beamlets.size() + " of "
                        + beamlets.stream()
                                .map(b -> number(b.widthMm()) + " x " + number(b.heightMm()))
                                .distinct()
                                .limit(6)
                                .collect(Collectors.joining(", "))
                        + " mm");
        line("Dose", nonZeros + " non-zeros in " + patientCase.rows().rowCount() + " rows");
    }

    private void sections() {
        Provenance provenance = patientCase.provenance();
        section(
                "Goals offered by the source",
                GoalFiles.format(provenance.suggestedGoals()).lines().toList());
        section("Beams that differ in isocentre or repeat their angles", distinctions());
        CaseNotes notes = CaseNotes.of(patientCase, patientCase.beams());
        section("Read and assumed", notes.assumptions());
        section("Warnings", notes.warnings());
    }

    private List<String> distinctions() {
        List<Beam> beams = patientCase.beams();
        boolean oneCentre = beams.stream()
                        .map(beam -> beam.geometry().isocenterMm())
                        .distinct()
                        .count()
                == 1;
        return beams.stream()
                .filter(beam -> !oneCentre || beam.angle().occurrence() > 0)
                .map(Beam::geometry)
                .map(beam -> beam.angle() + ": isocentre "
                        + number(beam.isocenterMm().x()) + ", "
                        + number(beam.isocenterMm().y()) + ", "
                        + number(beam.isocenterMm().z()) + " mm, collimator " + number(beam.collimatorDeg()))
                .toList();
    }

    private String angles() {
        List<BeamAngle> angles = patientCase.beams().stream().map(Beam::angle).toList();
        return "gantry " + listed(angles, BeamAngle::gantryDeg) + "; couch " + listed(angles, BeamAngle::couchDeg);
    }

    private static String listed(List<BeamAngle> angles, ToDoubleFunction<BeamAngle> degrees) {
        List<String> all = angles.stream()
                .mapToDouble(degrees)
                .sorted()
                .mapToObj(CaseSummary::number)
                .distinct()
                .toList();
        return all.size() <= MOST_ANGLES_LISTED
                ? String.join(", ", all)
                : String.join(", ", all.subList(0, 3)) + " ... " + all.get(all.size() - 1);
    }

    private void structures() {
        Table table = new Table(
                "lrrl",
                "Structure",
                "Voxels",
                "Volume (cc)",
                patientCase.beams().isEmpty() ? "" : "Dose known");
        for (Structure s : patientCase.structures()) {
            table.add(
                    printable(s.name()),
                    Integer.toString(s.size()),
                    Decimals.fixed(patientCase.volumeCc(s), s.contours() != null ? 2 : 1),
                    coverage(s));
        }
        out.println();
        table.print(out);
    }

    private String coverage(Structure structure) {
        int covered = patientCase.rows().covered(structure);
        if (covered == 0) {
            return structure.isMarker() ? "point" : structure.size() == 0 ? "empty" : "no dose";
        }
        if (patientCase.beams().isEmpty()) {
            return "";
        }
        // Rounded down, so that only a whole structure shows as 100%.
        return Decimals.plain(Math.floor(1000.0 * covered / structure.size()) / 10) + "%";
    }

    private void section(String title, List<String> lines) {
        if (!lines.isEmpty()) {
            out.println();
            out.println(title);
            lines.forEach(line -> out.println("  " + printable(line)));
        }
    }

    private void line(String label, String value) {
        out.println(String.format(Locale.ROOT, "%-10s %s", label, printable(value)));
    }

    /** Text from a file must not steer the terminal. */
    static String printable(String text) {
        return text.replaceAll("\\p{Cc}", "?");
    }

    static String describe(Grid grid) {
        Vec3 spacing = grid.spacingMm();
        Vec3 origin = grid.originMm();
        return grid.nx() + " x " + grid.ny() + " x " + grid.nz() + " voxels of " + number(spacing.x()) + " x "
                + number(spacing.y()) + " x " + number(spacing.z()) + " mm, the first at " + number(origin.x()) + ", "
                + number(origin.y()) + ", " + number(origin.z()) + " mm";
    }

    static String number(double value) {
        return Decimals.plain(Math.rint(1e4 * value) / 1e4);
    }
}
