package apertura.io.dicom;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.dose.Dose;
import apertura.dose.StructureDose;
import apertura.io.goals.DefinitionLines;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.Ct;
import apertura.model.DoseGrid;
import apertura.model.Metric;
import apertura.model.Note;
import apertura.model.PatientPosition;
import apertura.model.Progress;
import apertura.model.Rectangle;
import apertura.model.TreatmentBeam;
import apertura.model.Unit;
import apertura.model.Vec3;
import apertura.structures.Definitions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What clinics' files may hold but the reference files do not, built from shapes whose figures are known. */
class DicomReadingTest {
    @TempDir
    Path folder;

    private static void assertNoted(Case patientCase, String part) {
        assertTrue(
                patientCase.provenance().notes().stream()
                        .anyMatch(note -> note.toString().contains(part)),
                patientCase.provenance().notes().toString());
    }

    private static double cc(Case patientCase, String name) {
        return patientCase.volumeCc(patientCase.structure(name));
    }

    private static int hu(Case patientCase, double x, double z) {
        return patientCase.ct().hu()[patientCase.ct().grid().voxelAt(new Vec3(x, 1, z))];
    }

    @Test
    void aFolderAndItsZipGiveTheFiguresOfALinearDoseInABox(@TempDir Path other) throws IOException {
        Exported.whole(folder.resolve("a/b"));
        Files.writeString(folder.resolve("notes.dcm"), "not DICOM at all");
        Files.copy(folder.resolve("a/b/ct999"), folder.resolve("again"));
        Path zip = other.resolve("export.zip");
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip));
                Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                out.putNextEntry(new ZipEntry(folder.relativize(file).toString()));
                Files.copy(file, out);
            }
        }
        for (Path source : List.of(folder, zip)) {
            Case patientCase = Exported.open(source);
            assertEquals(20.6 * 20.6 * 9 / 1000, cc(patientCase, "PTV"), 1e-9);
            assertEquals(
                    List.of(new Vec3(1, 2, 0)),
                    patientCase.structure("Iso").contours().pointsMm());
            assertEquals(60 + 25, hu(patientCase, 11, 6));
            assertNoted(patientCase, "files that are not DICOM (1), repeats of other files (1)");
            StructureDose ptv = Dose.stored(
                            patientCase, patientCase.clinic().plans().get(0).dose())
                    .in(patientCase.structure("PTV"))
                    .orElseThrow();
            assertEquals(50, ptv.value(Metric.Statistic.MEAN), 0.01);
            // The sum of two uniform spreads, 10.3 and 2.25 Gy wide, has a parabolic tail.
            assertEquals(
                    50 - 6.275 + Math.sqrt(2 * 0.05 * 10.3 * 2.25),
                    ptv.value(new Metric.DoseAtVolume(95, Unit.PERCENT)),
                    0.02);
            assertEquals(50 + 6.275, ptv.value(Metric.Statistic.MAX), 0.06);
        }
    }

    @Test
    void controlPointsKeepWhatTheyLeaveOut() {
        ClinicPlan plan = Exported.open(Exported.whole(folder)).clinic().plans().get(0);
        TreatmentBeam beam = plan.beams().get(1);
        assertEquals(TreatmentBeam.Technique.STEP_AND_SHOOT, beam.technique());
        assertArrayEquals(new int[] {0, 2}, beam.shapes());
        assertEquals(0.25, beam.points().get(2).share());
        assertEquals(
                List.of(new Rectangle(-15, 5, -10, 0)),
                beam.opening(beam.points().get(3)));
        assertEquals(List.of("wedge"), beam.extras());
    }

    @Test
    void everyFormOfHoleIsTakenOut() {
        DataSet keyhole = Exported.contour(
                "CLOSED_PLANAR",
                0,
                -10,
                -10,
                10,
                -10,
                10,
                10,
                -10,
                10,
                -10,
                0,
                -5,
                0,
                -5,
                5,
                5,
                5,
                5,
                -5,
                -5,
                -5,
                -5,
                0,
                -10,
                0);
        Exported.ct(folder, slice -> slice, -2, 0, 2);
        Exported.structures(
                folder,
                Map.of(
                        "Nested", List.of(Exported.square(0, 10), Exported.square(0, 5)),
                        "Keyhole", List.of(keyhole),
                        "Xor",
                                List.of(
                                        Exported.contour("CLOSEDPLANAR_XOR", 0, 0, 0, 20, 0, 20, 10, 0, 10),
                                        Exported.contour("CLOSEDPLANAR_XOR", 0, 15, 0, 35, 0, 35, 10, 15, 10)),
                        "Crossing",
                                List.of(
                                        Exported.square(0, 10),
                                        Exported.contour("CLOSED_PLANAR", 0, 0, 0, 20, 0, 20, 10, 0, 10)),
                        "Twice", List.of(Exported.square(0, 10), Exported.square(0, 10)),
                        "Wire", List.of(Exported.contour("OPEN_PLANAR", 0, 0, 0, 9, 0, 9, 9))));
        Case patientCase = Exported.open(folder);
        for (String name : List.of("Nested", "Keyhole", "Xor")) {
            assertEquals(0.6, cc(patientCase, name), 1e-9, name);
        }
        assertEquals(0.8, cc(patientCase, "Twice"), 1e-9);
        assertEquals(0, cc(patientCase, "Wire"));
        assertEquals(
                List.of("Warning: Contours of Crossing cross at z = 0 mm. Their overlap counts as outside."),
                patientCase.provenance().notes().stream()
                        .map(Note::toString)
                        .filter(note -> note.contains("cross"))
                        .toList());
        Case united = Definitions.add(
                patientCase, DefinitionLines.of("Both = Keyhole | Nested").definitions());
        assertEquals(0.6, cc(united, "Both"), 1e-6);
    }

    @Test
    void unevenSlicesKeepTheirPlacesAndTheirThickness() {
        double[] planes = {-20, -15, -10, -5, -2.5, 0, 2.5, 5, 7.6};
        Exported.ct(folder, slice -> slice, planes);
        Path set = Exported.structures(
                folder,
                Map.of(
                        "Body",
                        Exported.prism(5, planes),
                        "Gap",
                        Exported.prism(5, -5, 0),
                        "Between",
                        Exported.prism(5, 1),
                        "Speck",
                        Exported.prism(0.1, 0)));
        Case patientCase = Exported.open(folder);
        for (double z = -20; z <= 7.5; z += 2.5) {
            assertEquals(10 * z + 20, hu(patientCase, 1, z), 0.51);
        }
        assertEquals(0.1 * (22.5 + 8.9), cc(patientCase, "Body"), 1e-9);
        assertEquals(0.1 * (3.75 + 2.5), cc(patientCase, "Gap"), 1e-9);
        assertEquals(0.25, cc(patientCase, "Between"), 1e-9);
        assertEquals(1, patientCase.structure("Speck").size());
        assertFalse(patientCase.provenance().notes().toString().contains("missing"));
        assertEquals(cc(patientCase, "Body"), cc(Exported.open(set), "Body"), 0.01);
    }

    @Test
    void aMissingSliceIsNamedAndChangesNoVolume() {
        Exported.ct(folder, slice -> slice, -9, -6, -3, 3, 6, 9);
        Exported.structures(folder, Map.of("Body", Exported.prism(5, -3, 0, 3), "Below", Exported.prism(5, -6, -3)));
        Case patientCase = Exported.open(folder);
        assertNoted(patientCase, "Warning: A CT slice is missing at z = 0 mm");
        assertEquals(0.9, cc(patientCase, "Body"), 1e-9);
        assertEquals(0.6, cc(patientCase, "Below"), 1e-9);
        assertEquals(90 + 20, hu(patientCase, 1, 9));
    }

    @ParameterizedTest
    @CsvSource({"HFS,1,1", "FFS,-1,1", "HFP,-1,-1", "FFP,1,-1", "HFDL,1,1"})
    void pixelsLieWhereTheirCosinesSay(PatientPosition position, int alongRow, int downColumn) {
        Exported.ct(
                folder,
                slice -> slice.text(Tag.PATIENT_POSITION, position.name())
                        .decimals(Tag.IMAGE_ORIENTATION_PATIENT, alongRow, 0, 0, 0, downColumn, 0),
                0,
                3);
        Case patientCase = Exported.open(folder);
        Ct ct = patientCase.ct();
        assertEquals(position, patientCase.patient().position());
        assertEquals(30 + 5, ct.hu()[ct.grid().voxelAt(new Vec3(-39 + 10 * alongRow, -39 + 70 * downColumn, 3))]);
    }

    @Test
    void aDoseWhoseRowsRunAlongYIsTurned() {
        DataSet sideways = Exported.dose(0, 4)
                .decimals(Tag.IMAGE_ORIENTATION_PATIENT, 0, -1, 0, 1, 0, 0)
                .decimals(Tag.PIXEL_SPACING, 3, 2);
        DoseGrid dose = Exported.open(Exported.write(folder.resolve("rd"), Instance.Kind.RTDOSE, "1.9", sideways))
                .clinic()
                .plans()
                .get(0)
                .dose();
        assertEquals(50 + (2 * 7 - 39) / 2.0 + 0.5, dose.at(-39 + 3 * 39, -39 - 2 * 7, 2), 1e-4);
        assertEquals(Double.NaN, dose.at(-39, -37, 2));
    }

    @Test
    void storedBitsAreMaskedAndPaddingIsAir() {
        short[] pixels = new short[Exported.SIDE * Exported.SIDE];
        pixels[0] = 0x7FFF;
        pixels[1] = 0x0830;
        Exported.ct(
                folder,
                slice -> slice.unsigned(Tag.BITS_STORED, 12)
                        .unsigned(Tag.PIXEL_REPRESENTATION, 1)
                        .unsigned(Tag.PIXEL_PADDING_VALUE, (char) -2000)
                        .decimals(Tag.RESCALE_SLOPE, 2)
                        .words(Tag.PIXEL_DATA, pixels),
                0);
        assertArrayEquals(
                new short[] {-1026, -1000, -1024},
                Arrays.copyOf(Exported.open(folder).ct().hu(), 3));
        Exported.ct(
                folder,
                slice -> slice.unsigned(Tag.BITS_STORED, 12)
                        .unsigned(Tag.PIXEL_PADDING_VALUE, 0)
                        .words(Tag.PIXEL_DATA, pixels),
                0);
        assertArrayEquals(
                new short[] {4095 - 1024, 0x830 - 1024, -1000},
                Arrays.copyOf(Exported.open(folder).ct().hu(), 3));
    }

    @Test
    void whatCannotBeUsedIsRefusedByName() {
        Map<String, UnaryOperator<DataSet>> faults = Map.of(
                "oblique", slice -> slice.decimals(Tag.IMAGE_ORIENTATION_PATIENT, 1, 0, 0, 0, 0.9998, 0.0175),
                "tilted or sheared", slice -> slice.decimals(Tag.IMAGE_POSITION_PATIENT, -39, -38, 12),
                "frames of reference", slice -> slice.text(Tag.FRAME_OF_REFERENCE_UID, "1.9"),
                "size or pixel spacing", slice -> slice.decimals(Tag.PIXEL_SPACING, 2, 1),
                "several scans or phases", slice -> slice.decimals(Tag.IMAGE_POSITION_PATIENT, -39, -39, 3),
                "bytes of pixels", slice -> slice.words(Tag.PIXEL_DATA, new short[9]));
        Exported.whole(folder);
        faults.forEach((cause, change) -> {
            Exported.write(folder.resolve("odd"), Instance.Kind.CT, "1.99", change.apply(Exported.slice(12)));
            Exported.refused(cause, folder);
            Exported.refused("odd", folder);
        });
    }

    @Test
    void contoursThatFillNoParallelPlanesAreLeftOutAndTheOthersAreRead() {
        DataSet tilted = new DataSet()
                .text(Tag.CONTOUR_GEOMETRIC_TYPE, "CLOSED_PLANAR")
                .decimals(Tag.CONTOUR_DATA, 0, 0, 0, 9, 0, 0, 9, 9, 2);
        Case patientCase = Exported.open(Exported.structures(
                folder, Map.of("Slant", List.of(Exported.square(0, 5), tilted), "Flat", Exported.prism(5, 0, 2))));
        assertEquals(0.4, cc(patientCase, "Flat"), 1e-9);
        assertEquals(0, cc(patientCase, "Slant"));
        assertNoted(patientCase, "Warning: Slant has tilted contours");
    }

    /** A box of 30 by 20 by 15 mm about (4, -3, 1), turned about x, with a hole of 10 by 10 mm through it. */
    @ParameterizedTest
    @CsvSource({"5, true", "40, true", "90, true", "-25, false"})
    void aStructureOnTiltedPlanesKeepsItsVolumeAndPlace(double degrees, boolean withCt) {
        double cos = Math.cos(Math.toRadians(degrees));
        double sin = Math.sin(Math.toRadians(degrees));
        List<DataSet> contours = new ArrayList<>();
        for (double w = -6; w <= 6; w += 3) {
            for (double[] uv : new double[][] {{-15, -10, 15, -10, 15, 10, -15, 10}, {-5, -5, 5, -5, 5, 5, -5, 5}}) {
                double[] xyz = new double[12];
                for (int p = 0; p < 4; p++) {
                    xyz[3 * p] = 4 + uv[2 * p];
                    xyz[3 * p + 1] = -3 + cos * uv[2 * p + 1] - sin * w;
                    xyz[3 * p + 2] = 1 + sin * uv[2 * p + 1] + cos * w;
                }
                contours.add(new DataSet()
                        .text(Tag.CONTOUR_GEOMETRIC_TYPE, "CLOSED_PLANAR")
                        .decimals(Tag.CONTOUR_DATA, xyz));
            }
        }
        if (withCt) {
            Exported.ct(
                    folder,
                    slice -> slice,
                    IntStream.range(0, 16).mapToDouble(i -> 2 * i - 14.1).toArray());
        }
        Exported.structures(folder, Map.of("Oblique", contours));
        Exported.write(folder.resolve("rd"), Instance.Kind.RTDOSE, "1.9", Exported.dose(-20, 20));
        Case patientCase = Exported.open(folder);
        assertEquals(7.5, cc(patientCase, "Oblique"), 0.2);
        assertEquals(
                50 + 4 / 2.0 + 1 / 4.0,
                Dose.stored(patientCase, patientCase.clinic().plans().get(0).dose())
                        .in(patientCase.structure("Oblique"))
                        .orElseThrow()
                        .value(Metric.Statistic.MEAN),
                0.1);
    }

    @Test
    void linksSettleWhatTheyCanAndTheRestIsAsked() throws IOException {
        Exported.whole(folder);
        Exported.write(
                folder.resolve("a-scan"),
                Instance.Kind.CT,
                "1.98",
                Exported.slice(0).text(Tag.SERIES_INSTANCE_UID, "1.97"));
        Exported.write(
                folder.resolve("a-set"),
                Instance.Kind.RTSTRUCT,
                "1.96",
                Exported.structures(Map.of("Other", Exported.prism(3, 0))));
        Case settled = Exported.open(folder);
        assertEquals(7, settled.ct().grid().nz());
        assertEquals(Exported.SET, settled.clinic().structureSetUid());
        Files.delete(folder.resolve("rp"));
        try (DicomFiles files = DicomFiles.find(List.of(folder), Progress.NONE)) {
            DicomCase found = new DicomCase(files);
            assertFalse(found.isSettled());
            assertTrue(
                    found.choices().get(0).startsWith("a-set (1 structure) on CT (7 slices"),
                    found.choices().toString());
            assertEquals(
                    "1.96",
                    found.read("", 0, Double.NaN, Progress.NONE).clinic().structureSetUid());
        }
    }
}
