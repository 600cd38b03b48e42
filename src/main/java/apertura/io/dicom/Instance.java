package apertura.io.dicom;

import apertura.io.exportdata.Uids;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The identity of one DICOM file. */
record Instance(Kind kind, String seriesUid, String uid, int number) {
    /** Varian's class for the plans of a Halcyon or an Ethos, which are RT Plans in all else. */
    static final String HALCYON_PLAN = "1.2.246.352.70.1.70";
    /** ViewRay's likewise. */
    static final String MRIDIAN_PLAN = "2.16.840.1.114493.1.2.1.4.1.1.481.5";

    /** The kinds of file, named as their modalities, in the order of their series. */
    enum Kind {
        CT("1.2.840.10008.5.1.4.1.1.2"),
        RTSTRUCT("1.2.840.10008.5.1.4.1.1.481.3"),
        RTPLAN("1.2.840.10008.5.1.4.1.1.481.5"),
        RTDOSE("1.2.840.10008.5.1.4.1.1.481.2"),
        REG("1.2.840.10008.5.1.4.1.1.66.1");

        final String classUid;

        Kind(String classUid) {
            this.classUid = classUid;
        }

        static Optional<Kind> of(String classUid) {
            return List.of(HALCYON_PLAN, MRIDIAN_PLAN).contains(classUid)
                    ? Optional.of(RTPLAN)
                    : Arrays.stream(values())
                            .filter(kind -> kind.classUid.equals(classUid))
                            .findFirst();
        }
    }

    /** A series of this many files. */
    static List<Instance> series(Uids uids, Kind kind, int count) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(number -> new Instance(kind, uids.of(kind.name(), 0), uids.of(kind.name(), number), number))
                .toList();
    }

    DataSet reference() {
        return new DataSet()
                .text(Tag.REFERENCED_SOP_CLASS_UID, kind.classUid)
                .text(Tag.REFERENCED_SOP_INSTANCE_UID, uid);
    }
}
