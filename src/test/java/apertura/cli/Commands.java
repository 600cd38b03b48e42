package apertura.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** Runs the command line within the test's JVM. */
public final class Commands {
    private Commands() {}

    /** Standard output and then standard error, of a run that must end with this status. */
    public static String run(int status, Object... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int actual = Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Arrays.stream(args).map(Object::toString).toArray(String[]::new));
        assertEquals(status, actual, out.toString() + err);
        return out.toString() + err;
    }
}
