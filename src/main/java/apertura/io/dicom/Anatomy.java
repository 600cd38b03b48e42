package apertura.io.dicom;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A structure set with the CT that it may have been drawn on; one of the two may be missing. */
record Anatomy(@Nullable DicomFile structures, @Nullable CtSeries ct) {
    /** All that the files could mean, less what their links rule out. */
    static List<Anatomy> candidates(DicomFiles files) {
        List<CtSeries> scans = CtSeries.of(files.of(Instance.Kind.CT));
        List<DicomFile> sets = files.of(Instance.Kind.RTSTRUCT);
        Set<String> planned = Stream.concat(
                        files.of(Instance.Kind.RTPLAN).stream(), files.of(Instance.Kind.RTDOSE).stream())
                .flatMap(file -> file.links(Tag.REFERENCED_STRUCTURE_SET_SEQUENCE).stream())
                .collect(Collectors.toSet());
        Set<String> settled = sets.stream()
                .filter(set -> planned.contains(set.uid()))
                .map(DicomFile::frame)
                .collect(Collectors.toSet());
        List<Anatomy> candidates = new ArrayList<>();
        for (DicomFile set : sets) {
            if (planned.contains(set.uid()) || !settled.contains(set.frame())) {
                candidates.addAll(withScans(set, scans));
            }
        }
        // A scan that nothing was drawn on is meant only if no other one of that patient was.
        Set<String> drawnOn = candidates.stream()
                .flatMap(anatomy -> Stream.ofNullable(anatomy.ct))
                .map(ct -> ct.header().text(Tag.PATIENT_ID))
                .collect(Collectors.toSet());
        scans.stream()
                .filter(ct -> !drawnOn.contains(ct.header().text(Tag.PATIENT_ID)))
                .forEach(ct -> candidates.add(new Anatomy(null, ct)));
        return candidates;
    }

    /** The candidates, and after them those that the links rule out, which the user may still ask for. */
    static List<Anatomy> all(DicomFiles files, List<Anatomy> candidates) {
        List<CtSeries> scans = CtSeries.of(files.of(Instance.Kind.CT));
        List<Anatomy> all = new ArrayList<>(candidates);
        for (DicomFile set : files.of(Instance.Kind.RTSTRUCT)) {
            if (candidates.stream().noneMatch(anatomy -> set.equals(anatomy.structures))) {
                all.addAll(withScans(set, scans));
            }
        }
        scans.stream()
                .filter(ct -> all.stream().noneMatch(anatomy -> ct.equals(anatomy.ct)))
                .toList()
                .forEach(ct -> all.add(new Anatomy(null, ct)));
        return all;
    }

    private static List<Anatomy> withScans(DicomFile set, List<CtSeries> scans) {
        List<Anatomy> each = scans.stream().map(ct -> new Anatomy(set, ct)).toList();
        List<Anatomy> fitting = each.stream().filter(Anatomy::isLinked).toList();
        if (fitting.isEmpty()) {
            fitting = each.stream()
                    .filter(anatomy -> DicomFile.sameFrame(
                            set.frame(), Objects.requireNonNull(anatomy.ct).frame()))
                    .toList();
        }
        return fitting.isEmpty() ? List.of(new Anatomy(set, null)) : fitting;
    }

    boolean isLinked() {
        return structures != null && ct != null && linkedSeries().contains(ct.uid());
    }

    /** The UIDs of the series that the structure set says it was drawn on. */
    List<String> linkedSeries() {
        return structures == null
                ? List.of()
                : structures
                        .header()
                        .within(
                                Tag.REFERENCED_FRAME_OF_REFERENCE_SEQUENCE,
                                Tag.RT_REFERENCED_STUDY_SEQUENCE,
                                Tag.RT_REFERENCED_SERIES_SEQUENCE)
                        .map(series -> series.text(Tag.SERIES_INSTANCE_UID))
                        .toList();
    }

    String frame() {
        return ct != null && !ct.frame().isEmpty() ? ct.frame() : structures == null ? "" : structures.frame();
    }

    @Override
    public String toString() {
        if (structures == null) {
            return ct + ", without structures";
        }
        String label = structures.header().text(Tag.STRUCTURE_SET_LABEL);
        int count = structures.header().items(Tag.STRUCTURE_SET_ROI_SEQUENCE).size();
        return structures.name() + " (" + (label.isEmpty() ? "" : "\"" + label + "\", ") + count
                + (count == 1 ? " structure)" : " structures)") + (ct == null ? ", without a CT" : " on " + ct);
    }
}
