package apertura.model;

import java.util.Arrays;

/** The dose engines. */
public enum EngineKind {
    PENCIL("pencil", "pencil beam"),
    MONTE_CARLO("monte-carlo", "Monte Carlo");

    private final String id;
    private final String title;

    EngineKind(String id, String title) {
        this.id = id;
        this.title = title;
    }

    /** By its id or its title, whatever the case and the punctuation. */
    public static EngineKind of(String name) {
        return Arrays.stream(values())
                .filter(kind -> Case.nameKey(kind.id).equals(Case.nameKey(name))
                        || Case.nameKey(kind.title).equals(Case.nameKey(name)))
                .findFirst()
                .orElseThrow(() ->
                        new BadInputException("unknown dose engine \"" + name + "\"; choose pencil or monte-carlo"));
    }

    /** On the command line and in files. */
    public String id() {
        return id;
    }

    /** As it stands in a sentence. */
    public String title() {
        return title;
    }

    public EngineKind other() {
        return this == PENCIL ? MONTE_CARLO : PENCIL;
    }
}
