package apertura.cli;

import java.io.PrintWriter;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Standard error, on which a warning or a note is said once, however many steps of a command come upon it. */
final class Once extends PrintWriter {
    private static final Pattern REMARK = Pattern.compile("(?:Warning|Note): (.*)");

    private final Set<String> said = ConcurrentHashMap.newKeySet();

    Once(PrintWriter err) {
        super(err, true);
    }

    @Override
    public void println(String line) {
        Matcher remark = REMARK.matcher(line);
        if (!remark.matches() || said.add(remark.group(1))) {
            super.println(line);
        }
    }
}
