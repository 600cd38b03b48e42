package apertura.io.goals;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Grid;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProtocolFitTest {
    private static ProtocolFit fit(String protocol, String names) {
        Grid grid = new Grid(2, 1, 1, new Vec3(1, 1, 1), new Vec3(0, 0, 0));
        List<Structure> structures = Arrays.stream(names.split(";", -1))
                .map(name -> new Structure(name, name.equals("Larynx") ? new int[0] : new int[] {0}))
                .toList();
        Case patientCase =
                new Case("case", grid, RowMap.identity(grid), null, structures, List.of(), Provenance.of("test"));
        return ProtocolFit.of(GoalFile.parse(protocol.replace('/', '\n')), patientCase);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Parotid_L|RightParotid;LeftParotid|LeftParotid",
                "Parotid_R|Lt Parotid;Rt Parotid;Parotids|Rt Parotid",
                "Lung_L|Lungs;Lt Lung|Lt Lung",
                "SpinalCord|Cord_PRV;CORD|CORD",
                "Cord|Cord;SpinalCord|Cord",
                "Femur_Head_R|Femur R;FemoralHead (right)|FemoralHead (right)",
                "PTV_7000|PTV56;PTV 70 Gy|PTV 70 Gy",
                "Lungs-GTV|Lungs+GTV;lungs - gtv|lungs - gtv"
            })
    void aNameFindsItsOrganAndItsSide(String name, String has, String taken) {
        assertEquals(
                taken,
                fit(name + ": Dmean <= 1 Gy", has).file().goals().goals().get(0).structure());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Parotid_L: Dmean <= 1 Gy|Parotid;Parotid_R|no structure with a volume",
                "Brain: Dmean <= 1 Gy|Brain~;Brainstem|no structure with a volume",
                "SpinalCord: Dmean <= 1 Gy|Cord;Myelon|could be Cord or Myelon",
                "SpinalCord: Dmean <= 1 Gy optional|Cord;Myelon|could be Cord or Myelon",
                "Boost: Dmean <= 1 Gy/Boost: aliases A, B|A;B|could be A or B",
                "Cord: Dmean <= 1 Gy/SpinalCord: Dmax <= 1 Gy|Myelon|would both be Myelon",
                "Lips: Dmean <= 1 Gy optional/Lips: Dmax <= 2 Gy|Cord|no structure with a volume",
                "Lips: Dmean <= 1 Gy/Lipps: optional|Lips|no goal or definition uses it"
            })
    void aDoubtIsAnError(String protocol, String has, String cause) {
        assertTrue(String.valueOf(assertThrows(BadInputException.class, () -> fit(protocol, has))
                        .getMessage())
                .contains(cause));
    }

    @Test
    void whatIsOptionalGoesWithAllThatIsMadeFromIt() {
        ProtocolFit fit = fit("""
                High: aliases "PTV, boost", PTV1  # at two sites
                High: Rx 70 Gy
                Mid: Rx 63 Gy
                Mid: D99% >= 60 Gy optional priority 1
                Larynx: optional
                Larynx: Dmean <= 45 Gy
                Outer = Inner + 2 mm
                Inner = Larynx - High
                Outer: Dmax <= 9 Gy
                Ring = High + 5 mm
                Ring: Dmax <= 70 Gy (optional)
                """, "PTV, boost;Larynx;Larynx_old");
        assertEquals(
                "Ring = \"PTV, boost\" + 5 mm\nPTV, boost: Rx 70 Gy\nRing: Dmax <= 70 Gy\n",
                new String(fit.file().toBytes(), StandardCharsets.UTF_8));
        assertTrue(
                fit.matches().toString().contains("Larynx is absent, though the case has Larynx_old"),
                fit.matches().toString());
    }
}
