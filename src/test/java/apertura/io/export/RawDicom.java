package apertura.io.export;

import apertura.model.Vec3;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds attributes in an implicit little-endian file by their tag's bytes, without the product's reader. */
record RawDicom(byte[] bytes) {
    static RawDicom read(Path file) throws IOException {
        return new RawDicom(Files.readAllBytes(file));
    }

    /** The values of every attribute with this tag, at any depth, in the file's order. */
    List<ByteBuffer> all(int tag) {
        ByteBuffer file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        List<ByteBuffer> values = new ArrayList<>();
        for (int at = 0; at + 8 <= bytes.length; at += 2) {
            int length = file.getInt(at + 4);
            if (file.getInt(at) == Integer.rotateLeft(tag, 16) && length >= 0 && length <= bytes.length - at - 8) {
                values.add(file.slice(at + 8, length).order(ByteOrder.LITTLE_ENDIAN));
            }
        }
        return values;
    }

    List<String> texts(int tag) {
        return all(tag).stream()
                .map(value ->
                        StandardCharsets.ISO_8859_1.decode(value).toString().trim())
                .toList();
    }

    String text(int tag) {
        return texts(tag).get(0);
    }

    double[] numbers(int tag) {
        return numbers(text(tag));
    }

    static double[] numbers(String text) {
        return Arrays.stream(text.split("\\\\"))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    Vec3 point(int tag) {
        double[] xyz = numbers(tag);
        return new Vec3(xyz[0], xyz[1], xyz[2]);
    }
}
