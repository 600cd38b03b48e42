package apertura.io.dicom;

import apertura.io.files.Faults;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A CT slice, structure set, plan or dose that has been found, with the attributes that sort it.
 *
 * @param place what a refusal calls it
 * @param name its name within the source
 */
record DicomFile(
        String place,
        String name,
        long size,
        Faults.Reading<InputStream> content,
        Instance.Kind kind,
        Attributes header) {
    /** Reads it whole for the work, and names it in any refusal. */
    <T> T read(Function<Attributes, T> work) {
        return Faults.in(place, () -> work.apply(whole()));
    }

    Attributes whole() throws IOException {
        try (InputStream in = content.get()) {
            return new Parser(in, size, true).read();
        }
    }

    String uid() {
        return header.text(Tag.SOP_INSTANCE_UID);
    }

    /** Its frame of reference, or empty. A structure set keeps that on each of its regions. */
    String frame() {
        return Stream.of(
                        header.within(Tag.STRUCTURE_SET_ROI_SEQUENCE)
                                .map(roi -> roi.text(Tag.REFERENCED_FRAME_OF_REFERENCE_UID)),
                        header.within(Tag.REFERENCED_FRAME_OF_REFERENCE_SEQUENCE)
                                .map(item -> item.text(Tag.FRAME_OF_REFERENCE_UID)),
                        Stream.of(header.text(Tag.FRAME_OF_REFERENCE_UID)))
                .flatMap(uids -> uids)
                .filter(uid -> !uid.isEmpty())
                .findFirst()
                .orElse("");
    }

    /** The UIDs of the files that a sequence points to. */
    List<String> links(Tag sequence) {
        return header.within(sequence)
                .map(item -> item.text(Tag.REFERENCED_SOP_INSTANCE_UID))
                .toList();
    }

    /** A frame that is not stated could be any. */
    static boolean sameFrame(String one, String other) {
        return one.isEmpty() || other.isEmpty() || one.equals(other);
    }
}
