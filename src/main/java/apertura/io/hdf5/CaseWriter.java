package apertura.io.hdf5;

import apertura.io.goals.DefinitionLines;
import apertura.io.goals.GoalFiles;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.Clinic;
import apertura.model.Ct;
import apertura.model.DoseMatrix;
import apertura.model.FormerReading;
import apertura.model.Grid;
import apertura.model.Note;
import apertura.model.Patient;
import apertura.model.Progress;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Vec3;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableDataset;
import io.jhdf.api.WritableGroup;
import io.jhdf.api.WritableNode;
import io.jhdf.exceptions.HdfException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** Writes a case file. */
final class CaseWriter {

    private final Case patientCase;
    private final boolean compress;
    private final Progress progress;
    private int beamsWritten;
    private long nonZeros;

    CaseWriter(Case patientCase, boolean compress, Progress progress) {
        this.patientCase = patientCase;
        this.compress = compress;
        this.progress = progress;
    }

    long nonZeros() {
        return nonZeros;
    }

    void write(Path path) throws IOException {
        if (patientCase.structures().isEmpty() && patientCase.clinic().equals(Clinic.NONE)) {
            throw new BadInputException("the case has no structures; add them in its source");
        }
        try (WritableHdfFile file = HdfFile.write(path)) {
            header(file);
            grid(file.putGroup("grid"));
            Ct ct = patientCase.ct();
            if (ct != null) {
                Grid grid = ct.grid();
                short[][][] hu = new short[grid.nz()][grid.ny()][];
                for (int line = 0; line < grid.nz() * grid.ny(); line++) {
                    hu[line / grid.ny()][line % grid.ny()] =
                            Arrays.copyOfRange(ct.hu(), line * grid.nx(), (line + 1) * grid.nx());
                }
                place(cube(file, "ct", grid, hu), grid);
                if (!Arrays.equals(ct.slicesMm(), grid.planesMm())) {
                    LateDataset.put(file, "ctSlicesMm", false, ct::slicesMm);
                }
            }
            ClinicGroup.write(file, patientCase.clinic(), compress);
            // jHDF damages a file that ends in an empty group.
            if (!patientCase.structures().isEmpty()) {
                WritableGroup structures = file.putGroup("structures");
                for (int s = 0; s < patientCase.structures().size(); s++) {
                    StructureGroup.write(
                            structures.putGroup(Integer.toString(s)),
                            patientCase.structures().get(s),
                            compress);
                }
            }
            if (!patientCase.beams().isEmpty()) {
                WritableGroup beams = file.putGroup("beams");
                for (int b = 0; b < patientCase.beams().size(); b++) {
                    beam(
                            beams.putGroup(Integer.toString(b)),
                            patientCase.beams().get(b));
                }
            }
        } catch (HdfException e) {
            throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getMessage(), e);
        }
        progress.report("Writing the case", 1);
    }

    private void header(WritableGroup root) {
        Provenance provenance = patientCase.provenance();
        Patient patient = provenance.patient();
        root.putAttribute("format", CaseFile.FORMAT);
        root.putAttribute("version", CaseFile.VERSION);
        text(root, "name", patientCase.name());
        text(root, "patientName", patient.name());
        text(root, "patientId", patient.id());
        text(root, "patientPosition", patient.position().name());
        text(root, "studyUid", patient.studyUid());
        text(root, "frameOfReferenceUid", patient.frameOfReferenceUid());
        new TreeMap<>(patient.details())
                .forEach((detail, value) -> text(root, detail.name().toLowerCase(Locale.ROOT), value));
        LongText.put(root, "definitions", DefinitionLines.format(patientCase.definitions()));
        text(root, "sourceFormat", provenance.format());
        LongText.put(root, "notes", Note.join("\n", provenance.notes()));
        text(root, "weightUnit", provenance.inMonitorUnits() ? CaseFile.MONITOR_UNITS : "");
        LongText.put(root, "suggestedGoals", GoalFiles.format(provenance.suggestedGoals()));
        FormerReading former = provenance.former();
        if (!former.angles().isEmpty()) {
            text(root, "formerFingerprint", former.fingerprint());
            root.putAttribute(
                    "formerAnglesDeg",
                    former.angles().stream()
                            .flatMapToDouble(angle -> DoubleStream.of(angle.gantryDeg(), angle.couchDeg()))
                            .toArray());
        }
        if (provenance.fractions() > 0) {
            root.putAttribute("fractions", provenance.fractions());
        }
    }

    static void text(WritableGroup group, String name, String text) {
        if (!text.isEmpty()) {
            group.putAttribute(name, LongText.fitted(text));
        }
    }

    private void grid(WritableGroup group) {
        Grid grid = patientCase.grid();
        RowMap rows = patientCase.rows();
        group.putAttribute("size", new int[] {grid.nx(), grid.ny(), grid.nz()});
        place(group, grid);
        if (!rows.isIdentity()) {
            int[][][] map = new int[grid.nz()][grid.ny()][grid.nx()];
            for (int voxel = 0; voxel < grid.voxelCount(); voxel++) {
                map[grid.iz(voxel)][grid.iy(voxel)][grid.ix(voxel)] = rows.rowOf(voxel);
            }
            group.putAttribute("rowCount", rows.rowCount());
            cube(group, "rowOfVoxel", grid, map);
        }
    }

    private WritableDataset cube(WritableGroup group, String name, Grid grid, Object values) {
        return group.putDataset(name, values, LateDataset.options(compress, 1, grid.ny(), grid.nx()));
    }

    static void place(WritableNode node, Grid grid) {
        node.putAttribute("spacingMm", xyz(grid.spacingMm()));
        node.putAttribute("originMm", xyz(grid.originMm()));
    }

    private static double[] xyz(Vec3 point) {
        return new double[] {point.x(), point.y(), point.z()};
    }

    static void geometry(WritableGroup group, BeamGeometry geometry) {
        group.putAttribute("gantryDeg", geometry.angle().gantryDeg());
        group.putAttribute("couchDeg", geometry.angle().couchDeg());
        group.putAttribute("sadMm", geometry.sadMm());
        group.putAttribute("isocenterMm", xyz(geometry.isocenterMm()));
        if (geometry.collimatorDeg() != 0) {
            group.putAttribute("collimatorDeg", geometry.collimatorDeg());
        }
        if (geometry.energyMv() != 0) {
            group.putAttribute("energyMv", geometry.energyMv());
        }
        if (geometry.unflattened()) {
            group.putAttribute("unflattened", 1);
        }
    }

    private void beam(WritableGroup group, Beam beam) {
        geometry(group, beam.geometry());
        double[] widths = each(beam, Beamlet::widthMm);
        double[] heights = each(beam, Beamlet::heightMm);
        group.putAttribute("beamletSizeMm", new double[] {
            Arrays.stream(widths).min().orElse(1), Arrays.stream(heights).min().orElse(1)
        });
        LateDataset.put(group, "xMm", false, () -> each(beam, Beamlet::xMm));
        LateDataset.put(group, "yMm", false, () -> each(beam, Beamlet::yMm));
        if (Arrays.stream(widths).distinct().count() > 1
                || Arrays.stream(heights).distinct().count() > 1) {
            group.putDataset("widthMm", widths);
            group.putDataset("heightMm", heights);
        }
        LateDataset.put(group, "indptr", false, () -> {
            progress.report(
                    "Writing the case",
                    (double) beamsWritten++ / patientCase.beams().size());
            nonZeros += beam.matrix().nonZeros();
            return indptr(beam.matrix());
        });
        LateDataset.put(group, "indices", compress, () -> joined(beam.matrix(), int[]::new, DoseMatrix.Column::rows));
        LateDataset.put(group, "data", compress, () -> joined(beam.matrix(), float[]::new, DoseMatrix.Column::values));
    }

    private static double[] each(Beam beam, ToDoubleFunction<Beamlet> figure) {
        return beam.beamlets().stream().mapToDouble(figure).toArray();
    }

    private static int[] indptr(DoseMatrix matrix) {
        int[] indptr = new int[matrix.columnCount() + 1];
        DoseMatrix.Column column = matrix.newColumn();
        for (int j = 0; j < matrix.columnCount(); j++) {
            indptr[j + 1] = indptr[j] + column.read(j).size();
        }
        return indptr;
    }

    /** One part of every column, end to end, in an array of type A. */
    private static <A> A joined(DoseMatrix matrix, IntFunction<A> create, Function<DoseMatrix.Column, A> part) {
        A all = create.apply(matrix.nonZeros());
        DoseMatrix.Column column = matrix.newColumn();
        int at = 0;
        for (int j = 0; j < matrix.columnCount(); j++) {
            column.read(j);
            System.arraycopy(part.apply(column), 0, all, at, column.size());
            at += column.size();
        }
        return all;
    }
}
