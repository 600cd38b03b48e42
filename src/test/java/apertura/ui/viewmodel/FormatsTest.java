package apertura.ui.viewmodel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import apertura.io.goals.GoalFiles;
import apertura.model.BadInputException;
import apertura.model.GoalResult;
import apertura.model.GoalSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormatsTest {
    @ParameterizedTest
    @CsvSource({"95.26, 95.3 %, +0.3 %", "95, 95.0 %, +0.0 %", "94.97, 94.97 %, −0.03 %", "94.996, 94.996 %, −0.004 %"})
    void aNarrowMissNeverReadsAsTheLimit(double value, String shown, String margin) {
        GoalResult result = new GoalResult(
                GoalFiles.parseGoals("PTV", "V68 >= 95%", GoalSet.EMPTY).goals().get(0), value, 0, 1);
        assertEquals(shown, Formats.value(result));
        assertEquals(margin, Formats.margin(result));
    }

    @Test
    void numbersTakeADecimalCommaUnlessItIsAmbiguous() {
        assertEquals(0.005, Formats.number(" 0,005 "));
        assertEquals(5e-4, Formats.number("5e-4"));
        for (String bad : List.of("1,000", "NaN", "2f", "")) {
            assertThrows(BadInputException.class, () -> Formats.number(bad), bad);
        }
    }
}
