package apertura.io.beamdata;

import apertura.dose.commission.Measurements;
import apertura.io.files.Faults;
import apertura.io.files.Folders;
import apertura.io.files.TextFiles;
import apertura.io.goals.Workbooks;
import apertura.model.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Reads the measurements of one beam from files and folders, each recognised by its content. */
public final class BeamData {
    private static final double USUAL_MV = 6;

    private record Table(String place, String name, List<Row> rows) {}

    private BeamData() {}

    /** The energy picks among several in the files, or states what they do not; 0 leaves it to them. */
    public static Measurements read(List<Path> sources, double energyMv, boolean unflattened) {
        Findings findings = new Findings();
        List<Table> tables = new ArrayList<>();
        for (Path file : files(sources)) {
            Faults.in(file, () -> {
                Map<String, String> texts = texts(file);
                if (texts.isEmpty()) {
                    findings.pass(String.valueOf(file.getFileName()), "it is neither text nor a workbook");
                }
                texts.forEach(
                        (name, text) -> readText(file, name, text, findings).ifPresent(tables::add));
                return file;
            });
        }
        // Last, since the settings say how they were measured.
        for (Table table : tables) {
            Faults.in(table.place, () -> {
                TankTables.read(table.name, table.rows, findings);
                return table;
            });
        }
        if (findings.scans().isEmpty()) {
            throw new BadInputException(sources.get(0)
                    + ": no measurements were found; give PTW .mcc, IBA ASCII, W2CAD, CSV or plain tables. "
                    + String.join(" ", findings.notes()));
        }
        return ofOneBeam(findings, energyMv, unflattened);
    }

    /** By the file's name, or by that and each sheet's. */
    private static Map<String, String> texts(Path file) throws IOException {
        String name = String.valueOf(file.getFileName());
        Map<String, String> texts = new LinkedHashMap<>();
        if (!mayHoldMeasurements(file)) {
            texts.put(name, "");
        } else if (Workbooks.recognises(file)) {
            Workbooks.sheets(file).forEach((sheet, text) -> texts.put(name + ", sheet " + sheet, text));
        } else if (isText(file)) {
            texts.put(name, TextFiles.read(file));
        }
        return texts;
    }

    /** Returns a table, which is read later. */
    private static Optional<Table> readText(Path file, String name, String text, Findings findings) {
        if (Mcc.recognises(text)) {
            Mcc.read(name, text.lines().toList(), findings);
        } else if (Rfa300.recognises(text)) {
            Rfa300.read(name, text.lines().toList(), findings);
        } else if (W2cad.recognises(text)) {
            W2cad.read(name, text.lines().toList(), findings);
        } else {
            List<Row> rows = Row.all(text);
            if (TankTables.holdsTable(rows)) {
                return Optional.of(new Table(
                        file + name.substring(String.valueOf(file.getFileName()).length()), name, rows));
            }
            if (!findings.readSettings(rows)) {
                findings.pass(name, "it holds no measurements");
            }
        }
        return Optional.empty();
    }

    private static boolean isText(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            String start = new String(in.readNBytes(512), StandardCharsets.ISO_8859_1);
            return start.startsWith("\u00ff\u00fe") || start.startsWith("\u00fe\u00ff") || !start.contains("\0");
        }
    }

    /** False for a machine file or a report, which may lie among the measurements. */
    public static boolean mayHoldMeasurements(Path file) {
        return !String.valueOf(file.getFileName()).matches("(?i).*\\.(json|pdf)");
    }

    public static List<Path> files(List<Path> sources) {
        return sources.stream()
                .flatMap(source -> Files.isDirectory(source)
                        ? Faults.in(source, () -> Folders.list(source)).stream().filter(Files::isRegularFile)
                        : Stream.of(source))
                .distinct()
                .toList();
    }

    private static Measurements ofOneBeam(Findings findings, double wantedMv, boolean wantedUnflattened) {
        List<Findings.Found> all = findings.scans();
        boolean mixed = all.stream().anyMatch(f -> f.quality().unflattened())
                && all.stream()
                        .anyMatch(
                                f -> f.quality().energyMv() > 0 && !f.quality().unflattened());
        // A scan that names no beam belongs to the one that is chosen.
        Predicate<Quality> chosen = q -> q.equals(new Quality(0, false))
                || ((wantedMv == 0 || q.energyMv() == 0 || q.energyMv() == wantedMv)
                        && (!mixed || q.unflattened() == wantedUnflattened));
        List<Findings.Found> kept =
                all.stream().filter(f -> chosen.test(f.quality())).toList();
        List<Double> energies = kept.stream()
                .map(f -> f.quality().energyMv())
                .filter(mv -> mv > 0)
                .distinct()
                .sorted()
                .toList();
        if (energies.size() > 1) {
            throw new BadInputException("the files hold beams of " + energies + " MV; choose one with --energy");
        }
        List<String> notes = new ArrayList<>(findings.notes());
        if (kept.size() < all.size()) {
            notes.add("Passed over " + (all.size() - kept.size()) + " scans of another energy or filter.");
        }
        double energyMv = wantedMv != 0
                ? wantedMv
                : energies.isEmpty()
                        ? findings.setting(Findings.Setting.PHOTON_ENERGY).orElse(0.0)
                        : energies.get(0);
        if (energyMv == 0) {
            notes.add("No file gives the energy; 6 MV is assumed.");
        }
        return new Measurements(
                kept.stream().map(Findings.Found::scan).toList(),
                energyMv == 0 ? USUAL_MV : energyMv,
                wantedUnflattened || kept.stream().anyMatch(f -> f.quality().unflattened()),
                findings.sadMm(),
                notes);
    }
}
