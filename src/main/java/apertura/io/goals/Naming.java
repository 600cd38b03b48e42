package apertura.io.goals;

import apertura.model.Case;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The lines of a goal file that let it fit many patients. Names are held as {@link Case#nameKey} gives them.
 *
 * @param optional the structures whose goals are left out where a case lacks them
 * @param rest the text without these lines and words; the other lines keep their numbers
 */
public record Naming(Map<String, List<String>> aliases, Set<String> optional, String rest) {
    public static final Naming NONE = new Naming(Map.of(), Set.of(), "");

    private static final int LONGEST_LINE = 1000;
    private static final String NAME = "(\"(?:[^\"]++|\"\")*+\"|[^\":#]+?)";
    private static final Pattern ALIASES = Pattern.compile("(?i)\\s*" + NAME + "\\s*:\\s*alias(?:es)?\\b[\\s:=]*(.*)");
    private static final Pattern OPTIONAL_LINE =
            Pattern.compile("(?i)\\s*" + NAME + "\\s*:\\s*optional[\\s,;]*(?:#.*)?");
    private static final Pattern ITEM = Pattern.compile("\"(?:[^\"]++|\"\")*+\"|#.*|[^,;\"#\\s][^,;\"#]*");
    private static final Pattern WORD =
            Pattern.compile("(?i)[ ,;][(\\[]?optional[)\\]]?(?=[ ,;]*+(?:nominal|priority|#|$))");
    private static final Pattern RX = Pattern.compile("(?i).*:\\s*(rx|prescription)\\b.*");

    static Naming of(String text) {
        Map<String, List<String>> aliases = new HashMap<>();
        Set<String> optional = new HashSet<>();
        Set<String> marked = new HashSet<>();
        Set<String> unmarked = new HashSet<>();
        StringBuilder rest = new StringBuilder();
        if (!Pattern.compile("(?i)alias|optional").matcher(text).find()
                || text.stripLeading().startsWith("{")) {
            return new Naming(Map.of(), Set.of(), text);
        }
        for (String raw : text.replace("\ufeff", "").lines().toList()) {
            String line = raw.length() > LONGEST_LINE
                    ? ""
                    : raw.replaceAll("\\h", " ").replaceAll("[“”„]", "\"");
            Matcher list = ALIASES.matcher(line);
            Matcher whole = OPTIONAL_LINE.matcher(line);
            String bare = WORD.matcher(line).replaceFirst("");
            if (list.matches()) {
                aliases.computeIfAbsent(key(list.group(1)), name -> new ArrayList<>())
                        .addAll(items(list.group(2)));
            } else if (whole.matches()) {
                optional.add(key(whole.group(1)));
            } else if (!bare.equals(line) && GoalLines.fits(bare)) {
                marked.add(Case.nameKey(GoalLines.structure(bare)));
                rest.append(bare);
            } else {
                if (GoalLines.fits(line)
                        && !RX.matcher(line).matches()
                        && !BiologySyntax.isTissue(line.substring(line.indexOf(':') + 1))) {
                    unmarked.add(Case.nameKey(GoalLines.structure(line)));
                }
                rest.append(raw);
            }
            rest.append('\n');
        }
        marked.removeAll(unmarked);
        optional.addAll(marked);
        return new Naming(aliases, optional, rest.toString());
    }

    private static String key(String typed) {
        return Case.nameKey(FormulaParser.name(typed.strip()));
    }

    private static List<String> items(String list) {
        return ITEM.matcher(list)
                .results()
                .map(item -> item.group().strip())
                .filter(item -> !item.startsWith("#"))
                .map(FormulaParser::name)
                .toList();
    }

    public boolean isEmpty() {
        return aliases.isEmpty() && optional.isEmpty();
    }
}
