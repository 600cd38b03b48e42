package apertura.io.dicom;

import apertura.dose.Dose;
import apertura.evaluation.Evaluation;
import apertura.io.exportdata.ExportData;
import apertura.model.BadInputException;
import apertura.model.Ct;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.Grid;
import apertura.model.Note;
import apertura.model.PatientPosition;
import apertura.model.Vec3;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The files that hold pixels: CT slices and the RT Dose. Their axes are the patient's, however the patient lies. */
final class Images {
    static final String ZERO_MAY_BE_UNKNOWN = "; 0 may mean unknown";

    private static final int GREATEST_PIXEL = 0xFFFF;

    private Images() {}

    /** The Dose Comment of an engine's dose, which has room for 64 characters. */
    static String comment(double noisePercent) {
        return (noisePercent > 0 ? "Monte Carlo, noise " + Decimals.fixed(noisePercent, 2) + "%" : "Pencil beam")
                + ", not commissioned for treatment";
    }

    static DataSet ctSlice(Ct ct, double zMm, PatientPosition position) {
        return plane(ct.grid(), zMm)
                .text(Tag.IMAGE_TYPE, "DERIVED", "SECONDARY", "AXIAL")
                .text(Tag.SERIES_DESCRIPTION, "Planning CT as held by Apertura")
                .text(Tag.PATIENT_POSITION, position.name())
                .empty(Tag.KVP, Tag.ACQUISITION_NUMBER, Tag.LATERALITY)
                .decimals(Tag.SLICE_LOCATION, zMm)
                .unsigned(Tag.PIXEL_REPRESENTATION, 1)
                .decimals(Tag.WINDOW_CENTER, 40)
                .decimals(Tag.WINDOW_WIDTH, 500)
                .decimals(Tag.RESCALE_INTERCEPT, 0)
                .decimals(Tag.RESCALE_SLOPE, 1)
                .words(Tag.PIXEL_DATA, ct.slice(zMm));
    }

    static DataSet dose(ExportData exportData, Instance plan) {
        Evaluation evaluation = exportData.evaluation();
        double[] levelsGy = exportData.saved().goals().goals().stream()
                .mapToDouble(Goal::doseGy)
                .toArray();
        Optional<String> unknown = exportData.unknownDoseNote();
        Dose dose = evaluation.dose();
        Grid grid = dose.ownGrid();
        return dose(
                        grid,
                        grid.equals(exportData.patientCase().grid())
                                ? dose::atVoxel
                                : voxel -> dose.at(grid.centreMm(voxel)),
                        evaluation.maxGy(),
                        levelsGy,
                        plan)
                .text(Tag.SERIES_DESCRIPTION, "Research dose" + (unknown.isPresent() ? ZERO_MAY_BE_UNKNOWN : ""))
                .text(
                        Tag.DOSE_COMMENT,
                        exportData.saved().plan().isComputed()
                                ? comment(exportData.evaluation().dose().noisePercent())
                                : "Beamlet sum, no leaf transmission or output factors; recalculate")
                .text(
                        Tag.IMAGE_COMMENTS,
                        ExportData.RESEARCH_ONLY
                                + (unknown.isPresent() ? " Voxels of unknown dose hold 0. " : " ")
                                + Note.join(" ", exportData.notes()));
    }

    /** In 16 bits, which every reader takes; a step is 1/65535 of the peak. An unknown dose is written as 0. */
    static DataSet dose(Grid grid, IntToDoubleFunction voxelGy, double peakGy, double[] levelsGy, Instance plan) {
        double stepGy = peakGy > 0 ? Double.parseDouble(DataSet.decimal(peakGy / GREATEST_PIXEL)) : 1;
        short[] pixels = new short[grid.voxelCount()];
        for (int voxel = 0; voxel < pixels.length; voxel++) {
            double gy = voxelGy.applyAsDouble(voxel);
            pixels[voxel] = Double.isNaN(gy) ? 0 : (short) steps(gy, stepGy, levelsGy);
        }
        DataSet file = plane(grid, grid.originMm().z())
                .unsigned(Tag.PIXEL_REPRESENTATION, 0)
                .text(Tag.DOSE_UNITS, "GY")
                .text(Tag.DOSE_TYPE, "PHYSICAL")
                .text(Tag.DOSE_SUMMATION_TYPE, "PLAN")
                .decimals(Tag.DOSE_GRID_SCALING, stepGy)
                .item(Tag.REFERENCED_RT_PLAN_SEQUENCE, plan.reference())
                .words(Tag.PIXEL_DATA, pixels);
        if (grid.nz() > 1) {
            file.integers(Tag.NUMBER_OF_FRAMES, grid.nz())
                    .pointer(Tag.FRAME_INCREMENT_POINTER, Tag.GRID_FRAME_OFFSET_VECTOR)
                    .decimals(
                            Tag.GRID_FRAME_OFFSET_VECTOR,
                            IntStream.range(0, grid.nz())
                                    .mapToDouble(iz -> iz * grid.spacingMm().z())
                                    .toArray());
        }
        return file;
    }

    /** The nearest step on the same side of each goal's dose, so that rounding turns no goal from met to missed. */
    static long steps(double gy, double stepGy, double[] levelsGy) {
        long steps = Math.round(gy / stepGy);
        for (double level : levelsGy) {
            double written = (float) ((double) steps * stepGy);
            if (gy >= level && written < level && steps < GREATEST_PIXEL) {
                steps++;
            } else if (gy < level && written >= level && steps > 0) {
                steps--;
            }
        }
        return steps;
    }

    private static DataSet plane(Grid grid, double zMm) {
        if (Math.max(grid.nx(), grid.ny()) > GREATEST_PIXEL) {
            throw new BadInputException("DICOM cannot hold a slice of " + grid.nx() + " x " + grid.ny() + " voxels");
        }
        Vec3 first = grid.originMm();
        return new DataSet()
                .decimals(Tag.IMAGE_POSITION_PATIENT, first.x(), first.y(), zMm)
                .decimals(Tag.IMAGE_ORIENTATION_PATIENT, 1, 0, 0, 0, 1, 0)
                .decimals(
                        Tag.PIXEL_SPACING,
                        grid.spacingMm().y(),
                        grid.spacingMm().x())
                .decimals(Tag.SLICE_THICKNESS, grid.spacingMm().z())
                .unsigned(Tag.SAMPLES_PER_PIXEL, 1)
                .text(Tag.PHOTOMETRIC_INTERPRETATION, "MONOCHROME2")
                .unsigned(Tag.ROWS, grid.ny())
                .unsigned(Tag.COLUMNS, grid.nx())
                .unsigned(Tag.BITS_ALLOCATED, 16)
                .unsigned(Tag.BITS_STORED, 16)
                .unsigned(Tag.HIGH_BIT, 15);
    }
}
