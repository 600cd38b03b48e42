package apertura.io.files;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class PatienceTest {
    @Test
    void aFileInUseIsTriedAgainAndThenNamedAsInUse() throws IOException {
        AtomicInteger tries = new AtomicInteger();
        Patience.Change freeAtTheThirdTry = () -> {
            if (tries.incrementAndGet() % 3 != 0) {
                throw new AccessDeniedException("plan.json");
            }
        };
        Patience.with(3, freeAtTheThirdTry);
        assertEquals(3, tries.get());
        assertTrue(assertThrows(IOException.class, () -> Patience.with(2, freeAtTheThirdTry))
                .getMessage()
                .contains("in use"));
    }
}
