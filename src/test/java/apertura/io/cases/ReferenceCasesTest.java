package apertura.io.cases;

import static apertura.io.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;

import apertura.ReferenceData;
import apertura.dose.Dose;
import apertura.dose.DoseCalculator;
import apertura.io.TinyPatient;
import apertura.io.caseassembly.Beams;
import apertura.io.files.Json;
import apertura.io.files.TextFiles;
import apertura.model.Beam;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.Metric;
import apertura.model.Progress;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that other programs wrote, against the figures that those programs gave. */
class ReferenceCasesTest {
    private static Case open(String name) {
        return CaseFiles.open(ReferenceData.path("data/" + name), Progress.NONE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"pelvis.mat", "pelvis-old-layout.mat", "pelvis-v73.mat"})
    void cerrPlansAgreeWithCerr(String name) throws IOException {
        Json expected = Json.parse(TextFiles.read(ReferenceData.path("data/cerr/expected.json")))
                .get("files")
                .get(name);
        Case c = open("cerr/" + name);
        List<Json> beams = expected.get("beams").list();
        assertEquals(beams.size(), c.beams().size());
        for (int b = 0; b < beams.size(); b++) {
            BeamGeometry geometry = c.beams().get(b).geometry();
            assertEquals(
                    beams.get(b).get("beamlet_count").integer(),
                    c.beams().get(b).beamlets().size());
            TinyPatient.assertNear(point(beams.get(b).get("isocentre_dicom_mm")), geometry.isocenterMm(), 1e-6);
            Vec3 halfway = mean(List.of(point(beams.get(b).get("source_dicom_mm")), geometry.isocenterMm()));
            TinyPatient.assertNear(
                    new Vec3(0, 0, 500), geometry.project(halfway, c.patient().position()), 1e-6);
        }
        Dose all = DoseCalculator.onMatrices(c)
                .dose(
                        c.beams(),
                        c.beams().stream()
                                .map(b -> b.beamlets().stream()
                                        .mapToDouble(j -> 1)
                                        .toArray())
                                .toList());
        Dose corner = DoseCalculator.onMatrices(c)
                .dose(
                        c.beams().subList(0, 1),
                        List.of(c.beams().get(0).beamlets().stream()
                                .mapToDouble(j -> j.xMm() > 0 && j.yMm() > 0 ? 1 : 0)
                                .toArray()));
        for (Json row : expected.get("structures").list()) {
            Structure s = c.structure(row.get("name").text());
            assertEquals(row.get("voxel_count").integer(), s.size());
            assertEquals(s.size(), c.rows().covered(s));
            TinyPatient.assertNear(
                    point(row.get("centroid_dicom_mm")),
                    mean(Arrays.stream(s.voxels()).mapToObj(c.grid()::centreMm).toList()),
                    1e-6);
            assertMean(expected.get("dose_unit_weight_on_every_beamlet"), all, s);
            assertMean(expected.get("dose_unit_weight_on_first_beam_beamlets_with_positive_x_and_y"), corner, s);
        }
    }

    private static void assertMean(Json figures, Dose dose, Structure structure) {
        Json sampled = figures.get(structure.name()).get("all_voxels_by_getIMDose_on_all_structures_together");
        double wanted = (sampled.exists() ? sampled : figures.get(structure.name()))
                .get("mean")
                .number();
        double mean = dose.in(structure).orElseThrow().value(Metric.Statistic.MEAN);

        assertEquals(wanted, mean, wanted * (sampled.exists() ? 0.08 : 0.01), structure.name());
    }

    private static Vec3 point(Json json) {
        return new Vec3(
                json.list().get(0).number(),
                json.list().get(1).number(),
                json.list().get(2).number());
    }

    private static Vec3 mean(List<Vec3> points) {
        Function<ToDoubleFunction<Vec3>, Double> mean =
                axis -> points.stream().mapToDouble(axis).average().orElseThrow();
        return new Vec3(mean.apply(Vec3::x), mean.apply(Vec3::y), mean.apply(Vec3::z));
    }

    /** The beam geometry and the matrix agree: the hottest voxel of a beamlet that hits the patient lies under it. */
    @ParameterizedTest
    @ValueSource(strings = {"cerr/pelvis.mat", "matrad/head-neck.mat"})
    void beamletsLightWhatTheyPointAt(String name) {
        Case c = open(name);
        for (Beam beam : c.beams()) {
            Map<Beamlet, Dose> doses = new HashMap<>();
            for (int j = 0; j < beam.beamlets().size(); j += 11) {
                double[] fluence = new double[beam.beamlets().size()];
                fluence[j] = 1;
                doses.put(beam.beamlets().get(j), DoseCalculator.onMatrices(c).dose(List.of(beam), List.of(fluence)));
            }
            double peak = doses.values().stream().mapToDouble(Dose::maxGy).max().orElseThrow();
            doses.values().removeIf(dose -> dose.maxGy() < peak / 2);
            doses.forEach((beamlet, dose) -> {
                Vec3 seen = beam.geometry()
                        .project(
                                c.grid().centreMm(dose.hottestVoxel()),
                                c.patient().position());
                assertEquals(beamlet.xMm(), seen.x(), 10);
                assertEquals(beamlet.yMm(), seen.y(), 10);
            });
        }
    }

    @Test
    void matlabsOwnWorkspaceOpens() {
        Case c = open("matrad/photons_testData.mat");
        assertEquals(8206, Beams.countNonZeros(c.beams(), Progress.NONE));
        assertEquals(8, c.structure("Target").size());
        assertEquals(30, c.provenance().fractions());
    }

    @ParameterizedTest
    @CsvSource({
        "matrad/protons_testData.mat, uses protons",
        "matrad/BOXPHANTOM-v73-no-dij.mat, has no dij",
        "cerr/lung-no-beamlets.mat.bz2, has no beamlets",
        "cort-prostate, no dose matrices",
        "portpy/Lung_Patient_3, HDF5 files"
    })
    void unplannableSourcesAreRefusedWithTheirCause(String name, String cause) {
        Path path = ReferenceData.path("data/" + name);
        assertRefused(() -> CaseFiles.open(path, Progress.NONE), cause);
    }
}
