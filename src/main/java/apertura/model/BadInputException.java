package apertura.model;

/** Input that cannot be used. The message is for the user: it names the cause and, where it can, what to do. */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** The same fault, prefixed with where it was found: a file, a line, a beam. */
    public BadInputException in(Object place) {
        return new BadInputException(place + ": " + getMessage(), this);
    }
}
