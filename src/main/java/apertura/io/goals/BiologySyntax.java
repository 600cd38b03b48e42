package apertura.io.goals;

import apertura.model.BadInputException;
import apertura.model.Basis;
import apertura.model.DoseKind;
import apertura.model.Goal;
import apertura.model.Metric;
import apertura.model.Sense;
import apertura.model.Tissue;
import apertura.model.Unit;
import apertura.model.Weighting;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The conditions that speak of a dose's effect. A goal is read as a physical one, and then changed. */
final class BiologySyntax {
    private static final Pattern TISSUE = Pattern.compile(
            "(?:((?:alpha|α|a) ?[/_-]? ?(?:beta|β|b))(?: ratio)?|recovery) ?[=:]? ?(" + Quantity.PATTERN + ")");

    /** "50 Gy EQD2", "50 Gy (EQD2)" or "50 GyEQD2". A number after it would be an α/β, or a dose of its own. */
    private static final Pattern KIND =
            Pattern.compile("(?i)(?:[ _]?[(\\[]|[ _]|(?<=gy))(eqd[2₂]|bed)(?:[)\\]]|(?![\\w.]))");

    /** Stands for a model while its limit is read. */
    private static final String ANY_SHARE = "V1Gy ";

    private BiologySyntax() {}

    static Optional<Tissue> tissue(String structure, String condition) {
        Matcher m = TISSUE.matcher(Spelling.normal(condition));
        if (!m.matches()) {
            return Optional.empty();
        }
        boolean ratio = m.group(1) != null;
        Quantity amount = Quantity.of(m.group(2));
        if (ratio ? !amount.orIn("gy").isDose() : !amount.unit().equals("%")) {
            throw new BadInputException(
                    ratio
                            ? "alpha/beta is a dose; write it like alpha/beta 2 Gy"
                            : "a recovery needs the unit %, as in recovery 25%");
        }
        return Optional.of(new Tissue(
                structure,
                ratio ? Tissue.Trait.ALPHA_BETA : Tissue.Trait.RECOVERY,
                amount.orIn("gy").value()));
    }

    static boolean isTissue(String condition) {
        return TISSUE.matcher(Spelling.normal(condition)).matches();
    }

    /** The physical goal that has the condition's shape. A model without a limit gets one that every dose meets. */
    static String physical(String condition) {
        Matcher model = ModelSyntax.CONDITION.matcher(Spelling.tidy(condition));
        if (model.matches()) {
            return ANY_SHARE
                    + (!model.group(3).isBlank()
                            ? model.group(3)
                            : model.group(1).equalsIgnoreCase("tcp") ? ">= 0%" : "<= 100%");
        }
        return KIND.matcher(Spelling.tidy(condition)).replaceAll("");
    }

    /** What the condition means, given what {@link #physical} was read as. */
    static List<Entry> restore(String condition, List<Entry> physical) {
        Matcher model = ModelSyntax.CONDITION.matcher(Spelling.tidy(condition));
        List<DoseKind> kinds = KIND.matcher(Spelling.tidy(condition))
                .results()
                .map(kind -> kind.group(1).equalsIgnoreCase("bed") ? DoseKind.BED : DoseKind.EQD2)
                .distinct()
                .toList();
        if (!model.matches() && kinds.isEmpty()) {
            return physical;
        }
        return physical.stream()
                .map(entry -> {
                    if (entry instanceof Entry.Doubt) {
                        return entry;
                    }
                    if (!(entry instanceof Entry.Absolute read) || kinds.size() > 1) {
                        throw new BadInputException(
                                "a goal may be in EQD2 or in BED, with its dose in Gy; a prescription and its percentages are physical");
                    }
                    return new Entry.Absolute(
                            read.place(),
                            model.matches()
                                    ? modelled(read.goal(), ModelSyntax.read(model))
                                    : read.goal().on(Basis.of(new Weighting(kinds.get(0), 0))),
                            false);
                })
                .toList();
    }

    private static Goal modelled(Goal limit, Metric.Probability model) {
        if (limit.metric().unit() != Unit.PERCENT || model.ofControl() != (limit.sense() == Sense.AT_LEAST)) {
            throw new BadInputException("a model's limit is in %: write NTCP(…) <= 5% or TCP(…) >= 90%");
        }
        return new Goal(limit.structure(), model, limit.sense(), limit.limit(), limit.priority(), limit.acceptable())
                .withNominal(limit.nominal());
    }
}
