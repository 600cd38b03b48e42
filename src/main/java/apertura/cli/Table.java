package apertura.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/** Text in aligned columns. */
final class Table {
    private final String alignment;
    private final List<List<String>> rows = new ArrayList<>();

    /** {@code alignment} has an l or an r for each column. */
    Table(String alignment, String... header) {
        this.alignment = alignment;
        add(header);
    }

    void add(String... cells) {
        rows.add(List.of(cells));
    }

    void print(PrintWriter out) {
        int[] widths = new int[alignment.length()];
        for (List<String> row : rows) {
            for (int c = 0; c < row.size(); c++) {
                widths[c] = Math.max(widths[c], row.get(c).length());
            }
        }
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int c = 0; c < row.size(); c++) {
                String padding = " ".repeat(widths[c] - row.get(c).length());
                line.append(alignment.charAt(c) == 'l' ? row.get(c) + padding : padding + row.get(c))
                        .append("  ");
            }
            out.println(line.toString().stripTrailing());
        }
    }
}
