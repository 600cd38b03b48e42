package apertura.evaluation;

import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.GoalSet;
import apertura.model.Prescription;
import apertura.model.Sense;
import apertura.model.Structure;
import apertura.model.Unit;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the goals that may have been judged as something other than what was meant. */
final class GoalDoubts {
    /** The signs with which names say how a structure was made. A hyphen is one only before a target's name or a margin. */
    private static final Pattern OPERATOR =
            Pattern.compile("(?i)[&+|!\u2229\u222a]|-(?= ?([pcgi]tv|\\d+ ?[mc]m))|(?<=\\d)[.,](?=\\d)");

    private static final Pattern ANY_SIGN = Pattern.compile("[-&+|!\u2229\u222a.,]");

    private GoalDoubts() {}

    /** A sentence each. */
    static List<String> of(Case patientCase, GoalSet goals, List<GoalResult> results) {
        Set<String> doubts = new LinkedHashSet<>(goals.notes());
        Stream.concat(
                        goals.prescriptions().stream().map(Prescription::structure),
                        goals.goals().stream().map(Goal::structure))
                .forEach(typed -> {
                    String found = patientCase.structure(typed).name();
                    if ((OPERATOR.matcher(typed).find()
                                    || OPERATOR.matcher(found).find())
                            && !signs(typed).equals(signs(found))) {
                        doubts.add(
                                "The case has no \"" + typed + "\"; \"" + found
                                        + "\" was judged in its place, although their signs differ. If that is another volume, correct the name.");
                    }
                });
        for (GoalResult result : results) {
            Goal goal = result.goal();
            Structure structure = patientCase.structure(goal.structure());
            double coveredCc = result.coveredShare() * patientCase.volumeCc(structure);
            boolean alwaysHolds = goal.metric().unit() == Unit.CC && goal.comparison() == Sense.AT_MOST;
            goal.metric()
                    .markerVolume(goal.limit())
                    .filter(volume ->
                            volume.unit() == Unit.CC && volume.amount() > coveredCc * (1 + 1e-9) && !alwaysHolds)
                    .ifPresent(volume -> doubts.add("\"" + goal + "\" speaks of " + Decimals.plain(volume.amount())
                            + " cc, but " + structure.name() + " has only " + Decimals.fixed(coveredCc, 1) + " cc"
                            + (result.coveredShare() < 1 ? " of known dose" : "")
                            + (goal.metric().unit() == Unit.CC
                                    ? ", so no plan can meet it."
                                    : "; its " + (volume.coldest() ? "greatest" : "least")
                                            + " dose was judged instead.")));
        }
        return List.copyOf(doubts);
    }

    private static String signs(String name) {
        return ANY_SIGN.matcher(name)
                .results()
                .map(MatchResult::group)
                .collect(Collectors.joining())
                .replace(',', '.');
    }
}
