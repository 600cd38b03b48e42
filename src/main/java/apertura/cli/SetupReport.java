package apertura.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;

/** All that was asked about set-up errors, which may be nothing. */
record SetupReport(@Nullable ShiftReport shifted, @Nullable ChanceReport chances) {
    static final SetupReport NONE = new SetupReport(null, null);

    void print(PrintWriter out) {
        if (shifted != null) {
            shifted.print(out);
        }
        if (chances != null) {
            chances.print(out);
        }
    }

    void warn(PrintWriter err) {
        if (shifted != null) {
            shifted.warn(err);
        }
    }

    /** The fields of the whole. */
    void write(JsonGenerator to) throws IOException {
        if (shifted != null) {
            shifted.write(to);
        }
    }

    /** The fields of one goal's object. */
    void writeGoal(JsonGenerator to, int index) throws IOException {
        if (shifted != null) {
            shifted.writeGoal(to, index);
        }
        if (chances != null) {
            chances.writeGoal(to, index);
        }
    }
}
