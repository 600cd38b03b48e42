package apertura.io.cases;

/** One of several cases in a source, such as a CERR IM entry. The number is what {@link ImportOptions} takes. */
public record Choice(int number, String description) {
    @Override
    public String toString() {
        return number + ": " + description;
    }
}
