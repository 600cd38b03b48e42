package apertura.model;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** What goals need beyond a physical dose: the tissues' α/β and recovery, and the doses that the patient has had before. */
public record Biology(List<Tissue> tissues, List<GivenDose> priors) {
    public static final Biology NONE = new Biology(List.of(), List.of());

    public Biology {
        tissues = tissues.stream().distinct().toList();
        priors = List.copyOf(priors);
        for (Tissue tissue : tissues) {
            if (amount(tissues, tissue.structure(), tissue.trait()) != tissue.amount()) {
                throw new BadInputException(
                        tissue.structure() + " has " + tissue.condition() + " and also another; keep one");
            }
        }
    }

    private static double amount(List<Tissue> tissues, String structure, Tissue.Trait trait) {
        return tissues.stream()
                .filter(tissue -> tissue.trait() == trait
                        && Case.nameKey(tissue.structure()).equals(Case.nameKey(structure)))
                .mapToDouble(Tissue::amount)
                .findFirst()
                .orElse(0);
    }

    /** 0 if none is stated. */
    public double alphaBetaGy(String structure) {
        return amount(tissues, structure, Tissue.Trait.ALPHA_BETA);
    }

    /** The structure's dose as this kind, with or without what is left of the earlier doses. */
    public Basis basis(String structure, Weighting weighting, boolean cumulative) {
        double recovery = amount(tissues, structure, Tissue.Trait.RECOVERY) / 100;
        return cumulative && recovery < 1 && !priors.isEmpty()
                ? new Basis(weighting, priors, recovery)
                : new Basis(weighting, List.of(), 0);
    }

    public Biology withTissues(List<Tissue> others) {
        return new Biology(others, priors);
    }

    public Biology withPriors(List<GivenDose> others) {
        return new Biology(tissues, others);
    }

    /** Under the names that the function gives; a tissue for which it gives none is left out. */
    public Biology renamed(Function<String, Optional<String>> names) {
        return withTissues(tissues.stream()
                .flatMap(tissue -> names.apply(tissue.structure()).map(tissue::on).stream())
                .toList());
    }
}
