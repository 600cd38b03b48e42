package apertura.io.csv;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.model.BadInputException;
import apertura.model.Vec3;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShiftLogTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "2.5 -1 0\n0 4 0",
                "2.5,-1,0\r\n\r\n0,4,0\r\n,,\r\n",
                "2.5, -1, 0 # first\n0, 4, 0",
                "2,5;−1;0\n0;4;0",
                "2,5\t-1\t0\n0\t4\t0",
                "2,5 -1 0\n0 4,0 0",
                "\"Fraction\",\"Z (mm)\",\"X (mm)\",\"Y (mm)\"\n1,0,2.5,-1\n2,0,0,4",
                "Date;x [cm];y [cm];z [cm]\n1.3.2024;0,25;-0,1;0\n2.3.2024;0;0,4;0",
                "x (mm) y (mm) z (mm)\n2.5 -1 0\n0 4 0"
            })
    void ordinarySpellingsGiveTheSameShifts(String text) {
        assertEquals(List.of(new Vec3(2.5, -1, 0), new Vec3(0, 4, 0)), ShiftLog.parse(text));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1 2|line 1: it has 2 cells",
                "1 1 2 3|line 1: it has 4 cells",
                "2,5,-1,0|line 1: it has 4 cells",
                "Vrt,Lng,Lat\\n1,2,3|line 1: the headings must include x, y and z",
                "1 2 3\\n1 two 3|line 2: y is not a number",
                "80 0 0|50 mm at most",
                "x,y,z|holds no shifts",
                "x,x,y,z|two columns"
            })
    void whatIsUnclearIsRefusedByLine(String text, String cause) {
        String message = assertThrows(BadInputException.class, () -> ShiftLog.parse(text.replace("\\n", "\n")))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }
}
