package apertura.io.hdf5;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.dose.BeamSet;
import apertura.dose.pencil.Phantoms;
import apertura.model.BadInputException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class BeamSetFileTest {
    @Test
    void whatWouldNotFitIsRefusedWithItsSize() {
        BeamSet beams = new BeamSet(Phantoms.cylinder(), List.of(1L << 27, 1L << 28), List.of());
        Path path = Path.of("new.h5");
        assertTrue(String.valueOf(
                        assertThrows(BadInputException.class, () -> BeamSetFile.checkRoom(beams, path, 1L << 30))
                                .getMessage())
                .contains("need 3072 MB, but the disk has 1024 MB"));
        assertTrue(String.valueOf(
                        assertThrows(BadInputException.class, () -> BeamSetFile.checkRoom(beams, path, 1L << 40))
                                .getMessage())
                .contains("would have 2048 MB"));
    }
}
