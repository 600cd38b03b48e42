package apertura.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import apertura.evaluation.audit.CaseNotes;
import apertura.model.Note;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;

class OnceTest {
    @Test
    void warningsComeFirstAndEachOnce() {
        StringWriter said = new StringWriter();
        PrintWriter err = new Once(new PrintWriter(said));
        Report.notes(err, List.of(Note.of("Assumed."), Note.warning("Wrong."), Note.of("Wrong.")));
        Report.notes(err, new CaseNotes(List.of("Wrong."), List.of("Assumed.")));
        assertEquals(
                List.of("Warning: Wrong.", "Note: Assumed."),
                said.toString().lines().toList());
    }
}
