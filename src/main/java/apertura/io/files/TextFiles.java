package apertura.io.files;

import apertura.model.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads text however it was saved: UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends. */
public final class TextFiles {
    private TextFiles() {}

    public static String read(Path path) throws IOException {
        if (Files.isDirectory(path)) {
            throw new BadInputException("it is a folder, not a file");
        }
        try (InputStream in = Files.newInputStream(path)) {
            return decode(in.readNBytes(Limits.MAX_TEXT_BYTES + 1));
        }
    }

    /** The text with "\n" for every line end and without byte-order marks. */
    public static String decode(byte[] bytes) {
        if (bytes.length > Limits.MAX_TEXT_BYTES) {
            throw new BadInputException("it is larger than " + (Limits.MAX_TEXT_BYTES >> 20)
                    + " MB, the limit for a text file; is it the right file?");
        }
        Charset charset = charset(bytes);
        String text;
        try {
            text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            if (!charset.equals(StandardCharsets.UTF_8)) {
                throw notText();
            }
            text = new String(bytes, Charset.forName("windows-1252"));
        }
        if (text.indexOf(0) >= 0) {
            throw notText();
        }
        text = text.endsWith("\u001a") ? text.substring(0, text.length() - 1) : text;
        return text.replace("\ufeff", "").replace("\r\n", "\n").replace('\r', '\n');
    }

    private static BadInputException notText() {
        return new BadInputException(
                "it is not a text file, or is damaged; save a spreadsheet as CSV, and text as UTF-8");
    }

    private static Charset charset(byte[] b) {
        if (b.length >= 4 && b[2] == 0 && b[3] == 0 && b[0] != 0) {
            return Charset.forName("UTF-32LE");
        }
        if (b.length >= 4 && b[0] == 0 && b[1] == 0) {
            return Charset.forName("UTF-32BE");
        }
        if (b.length >= 2 && ((b[0] == -1 && b[1] == -2) || b[1] == 0)) {
            return StandardCharsets.UTF_16LE;
        }
        if (b.length >= 2 && ((b[0] == -2 && b[1] == -1) || b[0] == 0)) {
            return StandardCharsets.UTF_16BE;
        }
        return StandardCharsets.UTF_8;
    }
}
