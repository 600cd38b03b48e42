package apertura.io.csv;

import apertura.delivery.Delivery;
import apertura.dose.Dvh;
import apertura.dose.StructureDose;
import apertura.evaluation.Statistics;
import apertura.io.exportdata.ExportData;
import apertura.io.exportdata.FileSet;
import apertura.model.ControlPoint;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.Structure;
import apertura.model.TreatmentBeam;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** DVHs, goals, structure statistics, leaf positions and notes as five tables. */
public final class CsvExport implements FileSet {
    private static final String DVH = "dvh.csv";
    private static final String GOALS = "goals.csv";
    private static final String STRUCTURES = "structures.csv";
    private static final String LEAVES = "leaves.csv";
    private static final String NOTES = "notes.csv";
    private static final Map<String, String> HEADERS = Map.of(
            NOTES,
            "kind,note",
            DVH,
            "structure,doseGy,volumePercent,volumeCc,coveredPercent",
            GOALS,
            "structure,goal,value,limit,unit,met,margin,shortfallGy,coveredPercent,state",
            STRUCTURES,
            "structure,volumeCc,coveredPercent,minGy,meanGy,maxGy,d98Gy,d95Gy,d50Gy,d2Gy",
            LEAVES,
            "beam,gantryDeg,couchDeg,collimatorDeg,segment,aperture,weight,muPerFraction,muBasis,"
                    + "pair,yMm,widthMm,leftMm,rightMm");

    /** Where a spreadsheet would start a formula, also one that splits cells at semicolons or tabs. */
    private static final Pattern FORMULA = Pattern.compile("(^|[;\\t\\r\\n])(?=[\\s\\p{Z}\"]*[=+\\-@＝＋－＠])");

    private static final String BYTE_ORDER_MARK = "\ufeff";

    @Override
    public void write(ExportData exportData, Sink sink) throws IOException {
        List<List<String>> dvh = new ArrayList<>();
        List<List<String>> structures = new ArrayList<>();
        for (Structure structure : exportData.patientCase().structures()) {
            Optional<StructureDose> dose = exportData.evaluation().dose().in(structure);
            dose.ifPresent(known -> addDvh(known, dvh));
            structures.add(statistics(structure, exportData.patientCase().volumeCc(structure), dose));
        }
        put(sink, DVH, dvh);
        put(
                sink,
                GOALS,
                exportData.evaluation().results().stream()
                        .map(result -> goal(result, exportData.evaluation().judged(result)))
                        .toList());
        put(sink, STRUCTURES, structures);
        put(sink, LEAVES, leaves(exportData.delivery()));
        put(
                sink,
                NOTES,
                exportData.notes().stream()
                        .map(note -> List.of(note.isWarning() ? "warning" : "note", text(note.text())))
                        .toList());
    }

    private static void addDvh(StructureDose dose, List<List<String>> rows) {
        Dvh dvh = dose.dvh();
        String name = text(dose.structure().name());
        for (int point = 0; point < dvh.size(); point++) {
            rows.add(List.of(
                    name,
                    Decimals.plain(dvh.doseGy(point)),
                    Decimals.fixed(dvh.volumePercent(point), 4),
                    Decimals.fixed(dvh.volumeCc(point), 4),
                    Decimals.plain(100 * dose.coveredShare())));
        }
    }

    private static List<String> statistics(Structure structure, double volumeCc, Optional<StructureDose> dose) {
        List<String> row = new ArrayList<>(List.of(
                text(structure.name()),
                Decimals.fixed(volumeCc, 4),
                Decimals.plain(100 * dose.map(StructureDose::coveredShare).orElse(0.0))));
        row.addAll(dose.map(Statistics::of)
                .map(s -> Stream.of(s.minGy(), s.meanGy(), s.maxGy(), s.d98Gy(), s.d95Gy(), s.d50Gy(), s.d2Gy())
                        .map(gy -> Decimals.fixed(gy, 4))
                        .toList())
                .orElse(Collections.nCopies(7, "")));
        return row;
    }

    private static List<String> goal(GoalResult result, Structure judged) {
        Goal goal = result.goal();
        return List.of(
                text(judged.name()),
                text(goal.toString()),
                Decimals.plain(result.value()),
                Decimals.plain(goal.limit()),
                goal.metric().unit().symbol(),
                Boolean.toString(result.met()),
                Decimals.plain(result.margin()),
                Decimals.plain(result.shortfallGy()),
                Decimals.plain(100 * result.coveredShare()),
                result.state().id());
    }

    private static List<List<String>> leaves(Delivery delivery) {
        List<List<String>> rows = new ArrayList<>();

        for (TreatmentBeam beam : delivery.beams()) {
            int[] shapes = beam.shapes();
            boolean arc = beam.isArc();
            for (int s = 0; s < shapes.length; s++) {
                ControlPoint segment = beam.points().get(shapes[s]);
                for (int pair = 0; pair < beam.leafPairs(); pair++) {
                    // In an arc, a closed pair's place decides how it opens.

                    if (arc ? segment.jaws().spans(beam.leafCentreMm(pair)) : segment.isOpen(pair)) {
                        rows.add(List.of(
                                Integer.toString(beam.number()),
                                Decimals.plain(segment.gantryDeg()),
                                Decimals.plain(beam.geometry().angle().couchDeg()),
                                Decimals.plain(beam.geometry().collimatorDeg()),
                                Integer.toString(s + 1),
                                Integer.toString(delivery.aperture(beam, s)),
                                Decimals.plain(delivery.weightAfter(beam, shapes[s])),
                                Decimals.plain(beam.muAfter(shapes[s])),
                                delivery.calibrated() ? "calibrated" : "nominal",
                                Integer.toString(pair + 1),
                                Decimals.plain(beam.leafCentreMm(pair)),
                                Decimals.plain(beam.leafWidthMm(pair)),
                                Decimals.plain(segment.leftMm()[pair]),
                                Decimals.plain(segment.rightMm()[pair])));
                    }
                }
            }
        }
        return rows;
    }

    /** A cell that no spreadsheet takes for a formula. */
    public static String text(String typed) {
        return FORMULA.matcher(typed).replaceAll("$1'");
    }

    private static void put(Sink sink, String name, List<List<String>> rows) throws IOException {
        StringBuilder table = new StringBuilder(HEADERS.get(name) + "\r\n");
        try (CSVPrinter printer = new CSVPrinter(table, CSVFormat.RFC4180)) {
            printer.printRecords(rows);
        }
        // Spreadsheets take a file for UTF-8 only if it is marked, and scripts are spared the mark where they can be.
        String mark = table.chars().allMatch(c -> c < 128) ? "" : BYTE_ORDER_MARK;
        sink.put(name, (mark + table).getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public boolean uses(String name) {
        return HEADERS.containsKey(name);
    }

    @Override
    public boolean wrote(String name, byte[] start) {
        // An earlier release wrote the goals without their last column.
        return new String(start, StandardCharsets.UTF_8)
                .replace(BYTE_ORDER_MARK, "")
                .startsWith(HEADERS.getOrDefault(name, name).replace(",state", ""));
    }
}
