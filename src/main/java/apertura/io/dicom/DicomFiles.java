package apertura.io.dicom;

import apertura.io.files.Faults;
import apertura.io.files.Folders;
import apertura.io.files.Limits;
import apertura.model.BadInputException;
import apertura.model.Progress;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** The DICOM files in some folders, zips and single files, found by their content. */
public final class DicomFiles implements Closeable {
    static final int MOST_FILES = 100_000;
    private static final int DEEPEST_FOLDER = 32;
    private static final String STORAGE = "1.2.840.10008.5.1.4.1.1.";

    private record Entry(String place, String name, long size, Faults.Reading<InputStream> content) {}

    private final List<Entry> entries = new ArrayList<>();
    private final List<ZipFile> zips = new ArrayList<>();
    private final List<DicomFile> files = new ArrayList<>();
    private final Map<String, Integer> passedOver = new TreeMap<>();
    private final Map<String, List<DicomFile>> byUid = new HashMap<>();
    private long sourceBytes;
    private long unpackedBytes;
    private boolean anyDicom;

    private DicomFiles() {}

    /** Reads every file's header. Zips stay open until this is closed. */
    public static DicomFiles find(List<Path> sources, Progress progress) throws IOException {
        DicomFiles found = new DicomFiles();
        try {
            for (Path source : sources) {
                found.list(source);
            }
            for (int e = 0; e < found.entries.size(); e++) {
                progress.report("Sorting the files", (double) e / found.entries.size());
                Entry entry = found.entries.get(e);
                Faults.in(entry.place, () -> found.sort(entry));
            }
            return found;
        } catch (IOException | RuntimeException e) {
            found.close();
            throw e;
        }
    }

    /** Whether this is one DICOM file. */
    public static boolean isDicom(Path file) {
        return Files.isRegularFile(file)
                && Faults.in(file, () -> Parser.recognises(start(() -> Files.newInputStream(file))));
    }

    public static boolean isZip(Path file) {
        return Files.isRegularFile(file)
                && !isDicom(file)
                && Faults.in(
                        file,
                        () -> new String(start(() -> Files.newInputStream(file)), StandardCharsets.ISO_8859_1)
                                .startsWith("PK\3\4"));
    }

    /** Whether this is one RT Dose or RT Plan file. */
    public static boolean isDoseOrPlan(Path file) {
        return is(file, Set.of(Instance.Kind.RTDOSE, Instance.Kind.RTPLAN));
    }

    public static boolean isCtSlice(Path file) {
        return is(file, Set.of(Instance.Kind.CT));
    }

    private static boolean is(Path file, Set<Instance.Kind> kinds) {
        return isDicom(file)
                && Faults.in(file, () -> {
                    try (DicomFiles found = find(List.of(file), Progress.NONE)) {
                        return found.files.stream().anyMatch(one -> kinds.contains(one.kind()));
                    }
                });
    }

    /** The DICOM files in a folder and below it. */
    public static List<Path> under(Path folder) throws IOException {
        List<Path> all = new ArrayList<>();
        walk(folder, 0, new HashSet<>(), all);
        return all.stream()
                .filter(Files::isReadable)
                .filter(DicomFiles::isDicom)
                .toList();
    }

    /** Whether there was no DICOM file at all, usable or not. */
    public boolean isEmpty() {
        return !anyDicom;
    }

    List<DicomFile> of(Instance.Kind kind) {
        return files.stream().filter(file -> file.kind() == kind).toList();
    }

    /** "MR files (80), localizer images (2)"; empty when all were taken. */
    String passedOver() {
        return passedOver.entrySet().stream()
                .map(entry -> entry.getKey() + " (" + entry.getValue() + ")")
                .collect(Collectors.joining(", "));
    }

    @Override
    public void close() throws IOException {
        for (ZipFile zip : zips) {
            zip.close();
        }
    }

    private void list(Path source) throws IOException {
        if (Files.isDirectory(source)) {
            List<Path> all = new ArrayList<>();
            walk(source, 0, new HashSet<>(), all);
            for (Path file : all) {
                add(file, source.relativize(file).toString().replace(File.separatorChar, '/'));
            }
        } else if (Files.exists(source) && !Files.isRegularFile(source)) {
            pass("files that are not DICOM");
        } else if (isZip(source)) {
            unzip(source);
        } else {
            add(source, String.valueOf(source.getFileName()));
        }
        Limits.count(entries.size(), MOST_FILES, "files");
    }

    private void add(Path file, String name) throws IOException {
        long size = Files.size(file);
        sourceBytes += size;
        entries.add(new Entry(file.toString(), name, size, () -> Files.newInputStream(file)));
    }

    private static void walk(Path folder, int depth, Set<Path> seen, List<Path> all) throws IOException {
        if (depth > DEEPEST_FOLDER) {
            throw new BadInputException("its folders are nested more than " + DEEPEST_FOLDER + " deep, the limit");
        }
        if (!Files.isDirectory(folder) || (depth > 0 && !Files.isReadable(folder)) || !seen.add(folder.toRealPath())) {
            return;
        }
        for (Path child : Folders.list(folder)) {
            if (all.size() + seen.size() > MOST_FILES) {
                throw new BadInputException(
                        "it holds more than " + MOST_FILES + " files, the limit; open one patient's folder");
            }
            if (Files.isRegularFile(child)) {
                all.add(child);
            } else if (!child.endsWith("__MACOSX")) {
                walk(child, depth + 1, seen, all);
            }
        }
    }

    /** Nothing is written to disk, so an entry's name leads nowhere. */
    private void unzip(Path source) throws IOException {
        ZipFile zip;
        try {
            // Names that are not marked as UTF-8 may be in any code page; Latin-1 accepts them all.
            zip = new ZipFile(source.toFile(), StandardCharsets.ISO_8859_1);
        } catch (ZipException e) {
            throw new BadInputException(
                    source + ": the zip is cut short, corrupt or encrypted; copy it again, or unpack it", e);
        }
        zips.add(zip);
        sourceBytes += Files.size(source);
        Limits.count(zip.size(), MOST_FILES, "files");
        zip.stream()
                .filter(entry -> !entry.isDirectory() && !entry.getName().startsWith("__MACOSX/"))
                .sorted(Comparator.comparing(ZipEntry::getName))
                .forEach(entry -> {
                    String name = entry.getName().replaceAll("\\p{Cc}", "?");
                    entries.add(
                            new Entry(source + ": " + name, name, entry.getSize(), () -> zip.getInputStream(entry)));
                });
    }

    private static byte[] start(Faults.Reading<InputStream> content) throws IOException {
        try (InputStream in = content.get()) {
            return in.readNBytes(Parser.START_BYTES);
        }
    }

    /** Returns whether the file was taken. */
    private boolean sort(Entry entry) throws IOException {
        if (!Parser.recognises(start(entry.content))) {
            return pass("files that are not DICOM");
        }
        spend(entry.size);
        Attributes header;
        try (InputStream in = entry.content.get()) {
            Parser parser = new Parser(in, entry.size, false);
            try {
                header = parser.read();
            } catch (BadInputException e) {
                // Damage matters only in a file that may be part of the case.
                String stated = classUid(parser.root());
                if (stated.isEmpty()
                        ? entry.name.toLowerCase(Locale.ROOT).endsWith(".dcm") || entries.size() == 1
                        : kind(parser.root())
                                .filter(kind -> kind != Instance.Kind.REG)
                                .isPresent()) {
                    throw e;
                }
                return pass("damaged files of other kinds");
            } finally {
                unpackedBytes +=
                        Math.max(0, Math.min(parser.bytesRead(), Limits.unpackedBytes(entry.size)) - entry.size);
            }
        }
        anyDicom = true;
        Optional<Instance.Kind> kind = kind(header);
        if (kind.isEmpty()) {
            return pass(otherKind(header));
        }
        if (header.text(Tag.IMAGE_TYPE).contains("LOCALIZER")) {
            return pass("localizer images");
        }
        DicomFile file = new DicomFile(entry.place, entry.name, entry.size, entry.content, kind.get(), header);
        List<DicomFile> namesakes =
                byUid.computeIfAbsent(file.uid() + header.text(Tag.IMAGE_POSITION_PATIENT), uid -> new ArrayList<>());
        for (DicomFile other : namesakes.subList(0, Math.min(namesakes.size(), 16))) {
            if (repeats(file, other)) {
                return pass("repeats of other files");
            }
        }
        namesakes.add(file);
        if (file.kind() == Instance.Kind.REG) {
            // No case is made of it; it places a dose from another CT.
            pass(otherKind(header));
        }

        return files.add(file);
    }

    private void spend(long bytes) {
        unpackedBytes += bytes;
        if (bytes < 0 || unpackedBytes > Limits.unpackedBytes(sourceBytes)) {
            throw Limits.inflatesTooFar(sourceBytes);
        }
    }

    /** Scripts that edit a dose or a structure set often keep its UID, so those are compared by content. */
    private static boolean repeats(DicomFile file, DicomFile other) throws IOException {
        if (file.kind() == Instance.Kind.CT) {
            return !file.uid().isEmpty()
                    && file.header()
                            .text(Tag.SERIES_INSTANCE_UID)
                            .equals(other.header().text(Tag.SERIES_INSTANCE_UID));
        }
        try (InputStream one = file.content().get();
                InputStream two = other.content().get()) {
            for (long left = file.size(); left > 0 && file.size() == other.size(); left -= 1 << 16) {
                if (!Arrays.equals(one.readNBytes(1 << 16), two.readNBytes(1 << 16))) {
                    return false;
                }
            }
            return file.size() == other.size();
        }
    }

    private boolean pass(String what) {
        passedOver.merge(what, 1, Integer::sum);
        return false;
    }

    private static String classUid(Attributes header) {
        return header.text(header.has(Tag.SOP_CLASS_UID) ? Tag.SOP_CLASS_UID : Tag.MEDIA_STORAGE_SOP_CLASS_UID);
    }

    /** A plan of any private class is listed, though only those of a known one are computed. */
    private static Optional<Instance.Kind> kind(Attributes header) {
        boolean privatePlan =
                header.text(Tag.MODALITY).equals("RTPLAN") && !classUid(header).startsWith(STORAGE);
        return privatePlan ? Optional.of(Instance.Kind.RTPLAN) : Instance.Kind.of(classUid(header));
    }

    private static String otherKind(Attributes header) {
        String modality = header.text(Tag.MODALITY);
        return switch (classUid(header).replace(STORAGE, "")) {
            case "2.1", "2.2" -> "enhanced multi-frame CT, which must be exported as single slices";
            case "481.8" -> "ion plans";
            case "1.2.840.10008.1.3.10" -> "DICOMDIR";
            default -> modality.matches("[A-Z]{2,16}") ? modality + " files" : "other DICOM files";
        };
    }
}
