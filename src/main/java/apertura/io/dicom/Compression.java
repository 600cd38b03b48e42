package apertura.io.dicom;

import apertura.model.BadInputException;
import java.util.Arrays;
import java.util.List;

/** How pixels may be packed, with the ends of their transfer syntaxes' UIDs. */
enum Compression {
    NONE("", "1.2.840.10008.1.2", "1", "1.99", "2"),
    RLE("5"),
    LOSSLESS_JPEG("4.57", "4.70"),
    JPEG_LS("4.80", "4.81"),
    JPEG_2000("4.90", "4.91");

    private static final String ROOT = "1.2.840.10008.1.2.";

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> syntaxes;

    Compression(String... syntaxes) {
        this.syntaxes = List.of(syntaxes);
    }

    /** Refuses one that cannot be unpacked, by its name. */
    static Compression of(Attributes file) {
        String uid = file.text(Tag.TRANSFER_SYNTAX_UID);
        String end = uid.replace(ROOT, "");
        return Arrays.stream(values())
                .filter(one -> one.syntaxes.contains(end))
                .findFirst()
                .orElseThrow(() -> {
                    String name = switch (end) {
                        case "4.92", "4.93" -> "multi-component JPEG 2000";
                        case "4.201", "4.202", "4.203" -> "high-throughput JPEG 2000";
                        case "4.50", "4.51" -> "lossy JPEG";
                        default -> "an unknown compression";
                    };
                    return new BadInputException("its pixels are stored as " + name + " (transfer syntax " + uid
                            + "), which Apertura cannot unpack; export them uncompressed");
                });
    }

    /** Whether the file says so, or has a syntax that allows it and does not deny it. */
    static boolean isLossy(Attributes file) {
        String stated = file.text(Tag.LOSSY_IMAGE_COMPRESSION);
        return stated.equals("01")
                || (stated.isEmpty()
                        && List.of(ROOT + "4.81", ROOT + "4.91").contains(file.text(Tag.TRANSFER_SYNTAX_UID)));
    }

    /** An RLE frame is one fragment. Any other may be several, and starts with its format's marker. */
    boolean startsFrame(byte[] fragment) {
        return this == RLE
                || (fragment.length > 1
                        && fragment[0] == (byte) 0xFF
                        && fragment[1] == (byte) (this == JPEG_2000 ? 0x4F : 0xD8));
    }
}
