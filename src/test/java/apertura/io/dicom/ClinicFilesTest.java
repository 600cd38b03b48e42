package apertura.io.dicom;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.ReferenceData;
import apertura.dose.Dose;
import apertura.dose.StructureDose;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.DoseGrid;
import apertura.model.Metric;
import apertura.model.PatientPosition;
import apertura.model.Structure;
import apertura.model.TreatmentBeam;
import apertura.model.Unit;
import apertura.model.Vec3;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real planning systems' files, against figures that were computed from them with pydicom and numpy. */
class ClinicFilesTest {
    private static final Metric D95 = new Metric.DoseAtVolume(95, Unit.PERCENT);
    private static final Metric D2 = new Metric.DoseAtVolume(2, Unit.PERCENT);

    private static JsonNode expected(Path folder) throws IOException {
        return new ObjectMapper().readTree(folder.resolve("expected.json").toFile());
    }

    private static Attributes whole(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return new Parser(in, Files.size(file), true).read();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"breast-eclipse-imrt", "brain-raystation-imrt", "lung-sbrt", "prostate-eclipse"})
    void volumesDosesAndPlansAgree(String set) throws IOException {
        Path folder = ReferenceData.path("data/dicom/" + set);
        JsonNode expected = expected(folder);
        Case patientCase = Exported.open(folder);
        checkStructures(expected, patientCase);
        assertEquals(expected.get("doses").size(), patientCase.clinic().plans().size());
        double[] worst = new double[3];
        for (ClinicPlan plan : patientCase.clinic().plans()) {
            checkGrid(expected.get("doses").get(plan.name()), plan.dose());
            Dose dose = Dose.stored(patientCase, plan.dose());
            for (Structure structure : patientCase.structures()) {
                JsonNode given = expected.get("structures").get(structure.name());
                JsonNode figures = given.path("dose").path(plan.name());
                if (figures.isMissingNode()) {
                    continue;
                }
                StructureDose found = dose.in(structure).orElseThrow();
                String what = structure.name() + " in " + plan.name();
                assertEquals(figures.get("inGrid").asDouble(), found.coveredShare(), 0.01, what);
                if (patientCase.volumeCc(structure) >= 1) {
                    double mean = figures.get("meanGy").asDouble();
                    worst[0] = Math.max(worst[0], Math.abs(found.value(Metric.Statistic.MEAN) / mean - 1));
                    worst[1] = Math.max(
                            worst[1], Math.abs(figures.get("d95Gy").asDouble() - found.value(D95)) / dose.maxGy());
                    worst[2] = Math.max(
                            worst[2], Math.abs(figures.get("d2Gy").asDouble() - found.value(D2)) / dose.maxGy());
                    assertEquals(mean, found.value(Metric.Statistic.MEAN), 0.01 * mean, what);
                    assertEquals(figures.get("d95Gy").asDouble(), found.value(D95), 0.02 * dose.maxGy(), what);
                    assertEquals(figures.get("d2Gy").asDouble(), found.value(D2), 0.02 * dose.maxGy(), what);
                }
            }
            JsonNode beams = expected.get("plans").path(plan.name().replace("RD", "RP"));
            if (!beams.isMissingNode()) {
                checkPlan(beams, plan);
            }
        }
        System.out.println(set + ": worst share off in mean, D95, D2: " + Arrays.toString(worst));
        if (patientCase.ct() != null) {
            short[] hu = patientCase.ct().hu();
            assertEquals(
                    expected.get("ct").get("meanHu").asDouble(),
                    IntStream.range(0, hu.length).map(i -> hu[i]).average().orElseThrow(),
                    1e-3);
        }
    }

    private static void checkStructures(JsonNode expected, Case patientCase) {
        assertEquals(expected.get("structures").size(), patientCase.structures().size());
        for (Structure structure : patientCase.structures()) {
            double cc = expected.get("structures")
                    .get(structure.name())
                    .get("volumeCc")
                    .asDouble();
            assertEquals(cc, patientCase.volumeCc(structure), 1e-4 + 1e-3 * cc, structure.name());
            assertEquals(cc > 0, structure.size() > 0, structure.name());
        }
    }

    private static void checkGrid(JsonNode expected, DoseGrid dose) {
        assertEquals(expected.get("max").asDouble(), dose.maxGy(), 1e-3);
        JsonNode at = expected.get("maxAtMm");
        assertEquals(
                dose.maxGy(),
                dose.at(at.get(0).asDouble(), at.get(1).asDouble(), at.get(2).asDouble()),
                1e-3);
        assertEquals(
                expected.get("gridMean").asDouble(),
                IntStream.range(0, dose.gy().length)
                        .mapToDouble(i -> dose.gy()[i])
                        .average()
                        .orElseThrow(),
                1e-4);
    }

    private static void checkPlan(JsonNode expected, ClinicPlan plan) {
        assertEquals(expected.get("label").asText(), plan.label());
        assertEquals(expected.get("fractions").asInt(0), plan.fractions());
        assertEquals(expected.get("totalMu").asDouble(), plan.mu(), 1e-2);
        assertEquals(
                expected.get("prescriptionsGy").size(), plan.prescriptionsGy().size());
        Iterator<TreatmentBeam> beams = plan.beams().iterator();
        for (JsonNode given : expected.get("beams")) {
            if (given.get("delivery").asText().equals("TREATMENT")) {
                TreatmentBeam beam = beams.next();
                assertEquals(given.get("number").asInt(), beam.number());
                assertEquals(given.get("technique").asText(), beam.technique().toString());
                assertEquals(
                        given.get("gantry").asDouble(), beam.geometry().angle().gantryDeg(), 1e-2);
                assertEquals(
                        given.get("couch").asDouble(), beam.geometry().angle().couchDeg(), 1e-2);
                assertEquals(given.get("collimator").asDouble(), beam.geometry().collimatorDeg(), 1e-2);
                assertEquals(
                        given.get("isocentreMm").get(1).asDouble(),
                        beam.geometry().isocenterMm().y(),
                        1e-2);
                assertEquals(given.get("leafPairs").asInt(), beam.leafPairs());
                assertEquals(given.get("controlPoints").asInt(), beam.points().size());
                assertEquals(given.path("segments").asInt(beam.shapes().length), beam.shapes().length);
            }
        }
        assertFalse(beams.hasNext());
    }

    @Test
    void atMostThreeInAHundredAnalyticFiguresAreThreePerCentOff() throws IOException {
        Path folder = ReferenceData.path("data/dicom/nelms");
        List<String> missed = new ArrayList<>();
        int count = 0;
        for (String line : Files.readAllLines(folder.resolve("analytic.csv")).stream()
                .skip(1)
                .toList()) {
            String[] row = line.split(",");
            Case patientCase = Exported.open(folder.resolve("structures/" + row[0]), folder.resolve("doses/" + row[2]));
            Structure structure = patientCase.structure(row[1]);
            StructureDose dose = Dose.stored(
                            patientCase, patientCase.clinic().plans().get(0).dose())
                    .in(structure)
                    .orElseThrow();
            Map<Integer, Double> found =
                    new TreeMap<>(Map.of(4, patientCase.volumeCc(structure), 7, dose.value(Metric.Statistic.MEAN)));
            Map.of(8, 99, 9, 95, 10, 5, 11, 1)
                    .forEach((column, percent) ->
                            found.put(column, dose.value(new Metric.DoseAtVolume(percent, Unit.PERCENT))));
            count += found.size();
            found.forEach((column, value) -> {
                if (Math.abs(value / Double.parseDouble(row[column]) - 1) > 0.03) {
                    missed.add(row[0] + ", " + row[2] + ": " + value + " for " + row[column]);
                }
            });
        }
        System.out.println("nelms: " + missed.size() + " of " + count + " off: " + missed);
        assertTrue(count > 250 && missed.size() <= 0.03 * count, missed.toString());
    }

    @Test
    void everyEncodingGivesItsFiguresOrItsRefusal() throws IOException {
        Path folder = ReferenceData.path("data/dicom/variety");
        JsonNode all = expected(folder);
        assertEquals(36, all.size());
        for (Map.Entry<String, JsonNode> entry : all.properties()) {
            String name = entry.getKey();
            Path file = folder.resolve(name);
            JsonNode expected = entry.getValue();
            if (name.contains("jpeg2000")) {
                short[] twin = Exported.open(folder.resolveSibling(
                                expected.get("samePixelsAs").asText()))
                        .ct()
                        .hu();
                short[] hu = Exported.open(file).ct().hu();
                assertEquals(
                        0,
                        IntStream.range(0, twin.length)
                                .map(i -> Math.abs(hu[i] - twin[i]))
                                .max()
                                .orElseThrow(),
                        1);
            } else if (name.startsWith("syntax")) {
                Case slice = Exported.open(file);
                short[] hu = slice.ct().hu();
                assertEquals(
                        expected.get("sumHu").asInt(),
                        IntStream.range(0, hu.length).map(i -> hu[i]).sum(),
                        name);
                assertEquals(expected.get("huAtRow20Column100").asInt(), hu[20 * 128 + 100], name);
                assertEquals(PatientPosition.FFS, slice.patient().position());
            } else if (name.contains("relative")) {
                Exported.refused("RELATIVE", file);
                checkGrid(expected, RtDoseReader.read(whole(file), 1));
            } else if (name.contains("no-pixels")) {
                Exported.refused("no pixel data", file);
                Vec3 corner = ImagePlane.of(whole(file)).cornerMm();
                double[] least = IntStream.range(0, 2)
                        .mapToDouble(a -> Math.min(
                                expected.get("firstVoxelMm").get(a).asDouble(),
                                expected.get("lastVoxelMm").get(a).asDouble()))
                        .toArray();
                assertArrayEquals(least, new double[] {corner.x(), corner.y()}, 1e-3, name);
            } else if (name.contains("crop")) {
                DoseGrid dose = Exported.open(file).clinic().plans().get(0).dose();
                DoseGrid plain = RtDoseReader.read(whole(folder.resolve("dose/crop-hfs.dcm")), Double.NaN);
                checkGrid(expected, dose);
                assertArrayEquals(plain.gy(), dose.gy(), name);
                assertArrayEquals(plain.planesMm(), dose.planesMm(), 1e-9, name);
                assertEquals(
                        0, plain.grid().originMm().minus(dose.grid().originMm()).length(), 1e-9, name);
            } else if (name.startsWith("plan")) {
                checkPlan(expected, Exported.open(file).clinic().plans().get(0));
            } else if (name.startsWith("structures")) {
                checkStructures(expected, Exported.open(file));
            } else {
                assertEquals(
                        expected.get("patientName").asText(),
                        whole(file).text(Tag.PATIENT_NAME).replaceAll("=$", ""));
            }
        }
    }
}
