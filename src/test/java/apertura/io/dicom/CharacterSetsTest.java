package apertura.io.dicom;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CharacterSetsTest {
    /** The first three are the examples of PS3.5 annexes H and I. */
    @ParameterizedTest
    @CsvSource({
        "ISO 2022 IR 13\\ISO 2022 IR 87, d4cfc0de5ec0dbb33d1b24423b3345441b284a5e1b244242404f3a1b284a, ﾔﾏﾀﾞ^ﾀﾛｳ=山田^太郎",
        "\\ISO 2022 IR 87, 593d1b24422464245e24401b28425e1b2442243f246d24261b2842, Y=やまだ^たろう",
        "\\ISO 2022 IR 149, 483d1b242943fbf35e1b242943d1ced4d7, H=洪^吉洞",
        "\\ISO 2022 IR 87\\ISO 2022 IR 159, 1b24423f391b2428446c3f1b244233301b2842, 森鷗外",
        "ISO 2022 IR 100\\ISO 2022 IR 144, e91b2d4cbb5ee9, éЛ^é",
        "\\ISO 2022 IR 149, fbf3, 洪",
        "GB18030, cdf55ed0a1b6ab, 王^小东",
        "ISO_IR 101, a3, Ł",
        "'', c3a9, é",
        "'', e9, é"
    })
    void eachPartIsReadInTheSetThatIsInForce(String sets, String hex, String text) {
        assertEquals(text, CharacterSets.decode(HexFormat.of().parseHex(hex), sets));
    }
}
