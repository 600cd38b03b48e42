package apertura.api;

import apertura.model.BadInputException;
import java.util.function.Supplier;

/** Input that cannot be used. The message is the command line's: it names the file and the cause. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private InputException(BadInputException cause) {
        super(cause.getMessage(), cause);
    }

    /** Every public method does its work through this. */
    static <T> T from(Supplier<T> work) {
        try {
            return work.get();
        } catch (BadInputException e) {
            throw new InputException(e);
        }
    }
}
