package apertura.io.beamdata;

import apertura.dose.commission.Measurements;
import apertura.io.files.Faults;
import apertura.io.files.Folders;
import apertura.io.files.TextFiles;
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
import java.util.stream.Stream;

/** Reads the measurements of one beam from files and folders, each recognised by its content. */
public final class BeamData {
    private static final double USUAL_MV = 6;

    private BeamData() {}

    /** The energy picks among several in the files, or states what they do not; 0 leaves it to them. */
    public static Measurements read(List<Path> sources, double energyMv, boolean unflattened) {
        Findings findings = new Findings();
        Map<Path, List<List<String>>> tables = new LinkedHashMap<>();
        for (Path file : files(sources)) {
            Faults.in(file, () -> {
                String name = String.valueOf(file.getFileName());
                // These formats are ASCII; what else a folder holds need not even be text.
                String text = mayHoldMeasurements(file) && isText(file) ? TextFiles.read(file) : "";
                if (Mcc.recognises(text)) {
                    Mcc.read(name, text, findings);
                } else if (Rfa300.recognises(text)) {
                    Rfa300.read(name, text, findings);
                } else {
                    List<List<String>> rows = Sheets.cells(text);
                    if (!Sheets.readSettings(rows, findings)) {
                        tables.put(file, rows);
                    }
                }
                return file;
            });
        }
        // Last, since the settings say how they were measured.
        tables.forEach((file, rows) -> {
            String name = String.valueOf(file.getFileName());
            if (!Faults.in(file, () -> Sheets.read(name, rows, findings))) {
                findings.pass(name, "it holds no measurements");
            }
        });
        if (findings.scans().isEmpty()) {
            throw new BadInputException(
                    sources.get(0) + ": no measurements were found; give PTW .mcc, IBA ASCII, CSV or plain tables. "
                            + String.join(" ", findings.notes()));
        }
        return ofOneBeam(findings, energyMv, unflattened);
    }

    private static boolean isText(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            String start = new String(in.readNBytes(512), StandardCharsets.ISO_8859_1);
            return start.startsWith("\u00ff\u00fe") || !start.contains("\0");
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
        boolean mixed = all.stream().anyMatch(Findings.Found::unflattened)
                && all.stream().anyMatch(f -> f.energyMv() > 0 && !f.unflattened());
        List<Findings.Found> kept = all.stream()
                .filter(f -> f.energyMv() == 0
                        || ((wantedMv == 0 || f.energyMv() == wantedMv)
                                && (!mixed || f.unflattened() == wantedUnflattened)))
                .toList();
        List<Double> energies = kept.stream()
                .map(Findings.Found::energyMv)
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
        double energyMv =
                wantedMv != 0 ? wantedMv : energies.isEmpty() ? findings.setting("photon_energy", 0) : energies.get(0);
        if (energyMv == 0) {
            notes.add("No file gives the energy; 6 MV is assumed.");
        }
        return new Measurements(
                kept.stream().map(Findings.Found::scan).toList(),
                energyMv == 0 ? USUAL_MV : energyMv,
                wantedUnflattened || kept.stream().anyMatch(Findings.Found::unflattened),
                findings.sadMm(),
                notes);
    }
}
