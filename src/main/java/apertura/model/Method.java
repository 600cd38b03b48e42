package apertura.model;

import java.util.Locale;

/**
 * The name of a way to find a plan. Names are equal when their ids are, since a file may hold the id alone.
 *
 * @param id the name on the command line and in files
 */
public record Method(String id, String title) {
    public static final Method AUTO = new Method("auto", "Automatic");

    public Method {
        id = id.toLowerCase(Locale.ROOT);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Method method && id.equals(method.id);
    }

    @Override
    public int hashCode() {
        return id.hashCode();
    }
}
