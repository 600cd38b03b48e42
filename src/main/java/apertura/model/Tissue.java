package apertura.model;

/**
 * What the user states of a structure's response to dose.
 *
 * @param amount in Gy for an α/β, and in % for a recovery
 */
public record Tissue(String structure, Trait trait, double amount) {
    /** What can be stated. */
    public enum Trait {
        ALPHA_BETA("alpha/beta", Unit.GY),
        /** The share of an earlier dose that no longer counts. */
        RECOVERY("recovery", Unit.PERCENT);

        private final String word;
        private final Unit unit;

        Trait(String word, Unit unit) {
            this.word = word;
            this.unit = unit;
        }
    }

    public Tissue {
        if (trait == Trait.ALPHA_BETA) {
            Weighting.checked(amount);
        } else if (!(amount >= 0 && amount <= 100)) {
            throw new BadInputException("a recovery must lie between 0 and 100%, not " + Decimals.plain(amount));
        }
    }

    public Tissue on(String otherStructure) {
        return new Tissue(otherStructure, trait, amount);
    }

    /** "alpha/beta 2 Gy". */
    public String condition() {
        return trait.word + " " + trait.unit.after(Decimals.plain(amount));
    }
}
