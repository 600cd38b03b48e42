package apertura.io;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.model.BadInputException;
import org.junit.jupiter.api.function.Executable;

/** Checks what a refusal says. */
public final class Refusals {
    private Refusals() {}

    public static void assertRefused(Executable work, String... fragments) {
        String message = assertThrows(BadInputException.class, work).getMessage();
        for (String fragment : fragments) {
            assertTrue(message.contains(fragment), () -> "\"" + fragment + "\" is not in: " + message);
        }
    }
}
