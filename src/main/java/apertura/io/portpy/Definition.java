package apertura.io.portpy;

import apertura.io.files.Limits;
import apertura.model.BadInputException;
import apertura.model.Structure;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.Map;
import java.util.regex.Pattern;

/** Evaluates a criterion's structure_def, such as "(LUNG_L | LUNG_R) - GTV". */
final class Definition {
    private static final Pattern TOKEN = Pattern.compile("[()|&+-]|[^\\s()|&+-]+");

    private final Iterator<String> tokens;
    private final Map<String, Structure> structures;

    private Definition(String text, Map<String, Structure> structures) {
        tokens = TOKEN.matcher(text).results().map(token -> token.group()).iterator();
        this.structures = structures;
    }

    /** Refuses margins, unknown names, and mixed operators without parentheses, whose order would be a guess. */
    static Structure evaluate(String name, String text, Map<String, Structure> structures) {
        return new Structure(
                name, new Definition(text, structures).expression(0).stream().toArray());
    }

    private BitSet expression(int depth) {
        Limits.count(depth, Limits.MAX_NESTING, "levels of nesting");
        BitSet voxels = operand(depth);
        String previous = "";
        for (String operator = next(); !operator.equals(depth == 0 ? "" : ")"); operator = next()) {
            if (!previous.isEmpty() && !previous.equals(operator)) {
                throw new BadInputException("its parentheses are missing or unbalanced");
            }
            switch (operator) {
                case "|" -> voxels.or(operand(depth));
                case "&" -> voxels.and(operand(depth));
                case "-" -> voxels.andNot(operand(depth));
                default -> throw new BadInputException("only |, & and - between structures are understood");
            }
            previous = operator;
        }
        return voxels;
    }

    private BitSet operand(int depth) {
        String token = next();
        if (token.equals("(")) {
            return expression(depth + 1);
        }
        Structure structure = structures.get(token);
        if (structure == null) {
            throw new BadInputException("the patient has no structure \"" + token + "\"");
        }
        BitSet voxels = new BitSet();
        Arrays.stream(structure.voxels()).forEach(voxels::set);
        return voxels;
    }

    private String next() {
        return tokens.hasNext() ? tokens.next() : "";
    }
}
