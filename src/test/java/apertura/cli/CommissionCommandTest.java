package apertura.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.ReferenceData;
import apertura.dose.commission.Commissioning;
import apertura.dose.commission.Measurements;
import apertura.dose.commission.Scan;
import apertura.dose.commission.SourceFit;
import apertura.dose.montecarlo.SourceTank;
import apertura.dose.pencil.WaterTank;
import apertura.io.beamdata.BeamData;
import apertura.io.machine.MachineFile;
import apertura.io.machine.MachineWriter;
import apertura.model.BadInputException;
import apertura.model.BeamModel;
import apertura.model.BeamQuality;
import apertura.model.Curve;
import apertura.model.Dosimetry;
import apertura.model.Machine;
import apertura.model.MachineBeam;
import apertura.model.PhotonSource;
import apertura.model.Progress;
import apertura.model.Vec3;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommissionCommandTest {
    @TempDir
    Path temp;

    /** A harder beam than the shipped one, with a wider source and other horns. */
    private static BeamModel other() {
        BeamModel m = BeamModel.SYNERGY_6MV;
        return new BeamModel(
                "other",
                10,
                false,
                1000,
                List.of(
                        new BeamModel.Component(1, 0.7, 0.17),
                        new BeamModel.Component(0.25, 5, 0.07),
                        new BeamModel.Component(0.15, 22, 0.012),
                        new BeamModel.Component(2, 85, 0.001)),
                new BeamModel.Depth(0.0037, 0.0001, 1),
                new BeamModel.Electrons(0.3, 14, 80),
                new BeamModel.Source(2.8, 0.05, 35),
                new Curve(
                        m.profile().x(),
                        m.profile().y().stream().map(Math::sqrt).toList()));
    }

    @Test
    void aKnownBeamComesBackFromItsCurves() throws IOException {
        WaterTank truth = new WaterTank(other());
        StringBuilder curves = new StringBuilder("Field (cm);SSD (mm);Depth (mm);Off axis (mm);Dose\n");
        StringBuilder factors = new StringBuilder("field_mm,output_factor\n");
        for (int side : new int[] {30, 100, 200, 400}) {
            factors.append(side + "," + truth.relativeDose(side, side, 900, new Vec3(0, 0, 100)) + "\n");
            for (int depth = 0; depth <= 300; depth += 5) {
                curves.append(side / 10 + ";1000;" + depth + ";0;"
                        + 77 * truth.relativeDose(side, side, 1000, new Vec3(0, 0, depth)) + "\n");
            }
            for (int x = -side / 2 - 30; x <= side / 2 + 30; x++) {
                curves.append(side / 10 + ";1000;50;" + x + ";"
                        + truth.relativeDose(side, side, 1000, new Vec3(x, 0, 50)) + "\n");
            }
        }
        Files.writeString(temp.resolve("curves.csv"), curves.toString().replace('.', ','));
        Files.writeString(temp.resolve("factors.csv"), factors);
        Commands.run(
                0,
                "commission",
                temp,
                "-o",
                temp.resolve("m.json"),
                "--energy",
                10,
                "--machine",
                "mlc120",
                "--gy-per-mu",
                0.009);
        MachineBeam fitted = MachineFile.read(temp.resolve("m.json")).beam();
        assertEquals(
                List.of(0.009, 0.015, 10.0),
                List.of(
                        fitted.gyPerMu(),
                        fitted.leafTransmission(),
                        fitted.model().energyMv()));
        assertEquals(2.8, fitted.model().source().sigmaMm(), 0.15);
        WaterTank tank = new WaterTank(fitted.model());
        for (Vec3 unseen : List.of(new Vec3(0, 0, 25), new Vec3(45, 10, 120), new Vec3(-20, 0, 260))) {
            assertEquals(1, tank.relativeDose(150, 70, 850, unseen) / truth.relativeDose(150, 70, 850, unseen), 0.01);
        }
        assertTrue(Files.size(temp.resolve("m.pdf")) > 10_000);
    }

    @Test
    void aMachineKeepsItsOtherBeamsAndOneOfTheFirstVersionGetsASource() throws IOException {
        Machine old = Machine.GENERIC.with(
                new Dosimetry(List.of(new MachineBeam(other(), null, 0.009, 0.01, 1)), Dosimetry.TYPICAL.densities()));
        Path file = temp.resolve("old.json");
        MachineWriter.write(old, file);
        assertTrue(Files.readString(file).contains("\"version\" : 1"));
        assertThrows(BadInputException.class, () -> old.beam(new BeamQuality(6, false)), "it borrows no shipped beam");
        PhotonSource source = SourceFit.sourceOf(MachineFile.read(file).beam());
        double[] doses = new SourceTank(
                        other(), source.profile(), source.spectrum().endMev())
                .doses(source, List.of(new SourceTank.Place(150, 70, 850, new Vec3(45, 10, 200))));
        assertEquals(
                1,
                doses[0]
                        / source.referenceDosePerMm()
                        / new WaterTank(other()).relativeDose(150, 70, 850, new Vec3(45, 10, 200)),
                0.02);

        Path both = temp.resolve("both.json");
        Commands.run(
                0,
                "commission",
                ReferenceData.path("data/beam-data/slabs/water-6mv"),
                "--energy",
                "6X",
                "--machine",
                file,
                "-o",
                both);
        Machine machine = MachineFile.read(both);
        assertEquals(old.beam(), machine.beam(new BeamQuality(10, false)));
        assertEquals(6, machine.beam().source().spectrum().endMev(), 0.5);
        MachineWriter.write(machine, file);
        assertEquals(machine, MachineFile.read(file));
    }

    @Test
    void theSynergyTablesComeBackWithinTwoPerCent() {
        Measurements data = BeamData.read(List.of(ReferenceData.path("data/beam-data/synergy-6mv")), 0, false);
        Commissioning fit = Commissioning.of(data, "test", Progress.NONE);
        assertEquals(14, fit.agreements().size());
        fit.agreements()
                .forEach(curve ->
                        assertEquals(0, curve.worstPercent(), 2, curve.scan().toString()));
        assertEquals(0.00812, fit.usualGyPerMu(), 0.00004);
    }

    @ParameterizedTest
    @ValueSource(strings = {"10x10PDD.mcc", "10x10.asc"})
    void tankFilesGiveTheirKnownDepthDose(String name) throws IOException {
        Path file = ReferenceData.path("data/beam-data/formats/" + name);
        Scan scan = BeamData.read(List.of(file), 0, false).scans().get(0);
        assertEquals("Depth dose, 100 x 100 mm, SSD 1000", scan.toString());
        double peak =
                scan.readings().stream().mapToDouble(Scan.Reading::value).max().orElseThrow();
        assertEquals(
                0.671,
                scan.readings()
                                .get(Arrays.binarySearch(scan.positionsMm(), 100))
                                .value()
                        / peak,
                0.001);
        Path cut = Files.write(temp.resolve(name), Files.readAllLines(file).subList(0, 100));
        assertTrue(
                Commands.run(2, "commission", cut, "-o", temp.resolve("m.json")).contains("cut short"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "of.dat|50 0.9/100 1/200 1.1|no depth dose or TPR of the 100 x 100",
                "a.csv|field_mm,depth_mm,dose/100,0,1/100,5,2|ssd_mm",
                "a.csv|field_mm,ssd_mm,depth_mm,dose/10,100,0,1/10,100,5,2|must be in mm",
                "table.dat|0 50 100/0 1 1/5 1 1|tpr, tmr or pdd in its name",
                "tpr.dat|0 50 100/0 1 1/5 ? 1|line 3: \"?\" is not a number",
                "notes.txt|Measured on Monday|no measurements were found"
            })
    void whatCannotBeFittedIsRefusedByItsCause(String name, String lines, String cause) throws IOException {
        Path file = Files.writeString(temp.resolve(name), lines.replace('/', '\n'));
        String message = Commands.run(2, "commission", file, "-o", temp.resolve("m.json"));
        assertTrue(message.contains(cause) && message.contains(name), message);
        assertFalse(Files.exists(temp.resolve("m.json")));
    }
}
