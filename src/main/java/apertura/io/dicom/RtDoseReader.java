package apertura.io.dicom;

import apertura.io.files.Limits;
import apertura.model.BadInputException;
import apertura.model.Decimals;
import apertura.model.DoseGrid;
import apertura.model.Grid;
import apertura.model.Note;
import apertura.model.Slab;
import apertura.model.Weighting;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** An RT Dose's values in Gy, in a case's voxel order. */
final class RtDoseReader {
    private RtDoseReader() {}

    /** Refuses values that are no dose in Gy. The reference is what 1 stands for in a relative dose, or NaN. */
    static void checkUnits(Attributes file, double referenceGy) {
        String units = file.text(Tag.DOSE_UNITS).toUpperCase(Locale.ROOT);
        if (units.equals("RELATIVE") && Double.isNaN(referenceGy)) {
            throw new BadInputException(
                    "its dose is RELATIVE, not in Gy; give the dose that a value of 1 stands for with --reference-dose, or export it in Gy"
                            + (file.text(Tag.DOSE_SUMMATION_TYPE).equals("BEAM")
                                    ? " (it is also a BEAM dose, which needs its plan and the other beams' doses)"
                                    : ""));
        }
        if (!units.equals("RELATIVE") && !units.equals("GY")) {
            throw new BadInputException("its Dose Units are \"" + units + "\", not GY");
        }
        if (file.text(Tag.DOSE_TYPE).equals("ERROR")) {
            throw new BadInputException("its Dose Type is ERROR: it is a difference between doses, not a dose");
        }
    }

    static DoseGrid read(Attributes file, double referenceGy) {
        Compression.of(file);
        if (file.bytes(Tag.PIXEL_DATA).length == 0 && file.fragments().isEmpty()) {
            throw new BadInputException(
                    "it has no pixel data, so it holds no dose distribution; export it with its dose grid");
        }
        ImagePlane plane = ImagePlane.of(file);
        int frames = Math.max(1, file.integer(Tag.NUMBER_OF_FRAMES, 1));
        Pixels pixels = new Pixels(file, plane.size(), frames);
        double[] offsets = frames == 1 ? new double[1] : file.numbers(Tag.GRID_FRAME_OFFSET_VECTOR, frames);
        // PS3.3 C.8.8.3.2: offsets start at 0 and run along the normal, or start at the first frame's z and are z.
        boolean absolute = Math.abs(offsets[0]) > Slab.TOLERANCE_MM;
        if (absolute && Math.abs(offsets[0] - plane.cornerMm().z()) > 0.1) {
            throw new BadInputException("its Grid Frame Offset Vector starts at " + Steps.mm(offsets[0])
                    + " mm, which is neither 0 nor the first frame's z, so the frames' places are uncertain");
        }
        int way = absolute ? 1 : plane.normal();
        boolean ascends = way * (offsets[frames - 1] - offsets[0]) >= 0;
        double[] z = IntStream.range(0, frames)
                .mapToDouble(iz -> plane.cornerMm().z() + way * (offsets[ascends ? iz : frames - 1 - iz] - offsets[0]))
                .toArray();
        double thickness = file.number(Tag.SLICE_THICKNESS, 0);
        Grid grid = plane.grid(
                frames,
                z[0],
                frames > 1 ? (z[frames - 1] - z[0]) / (frames - 1) : thickness > 0 ? thickness : plane.dxMm());
        double scale = file.number(Tag.DOSE_GRID_SCALING) * (isRelative(file) ? referenceGy : 1);
        if (!(scale > 0)) {
            throw new BadInputException("its Dose Grid Scaling must be positive");
        }
        Limits.reserve(4L * grid.voxelCount(), "the dose");
        float[] gy = new float[grid.voxelCount()];
        for (int iz = 0, voxel = 0; iz < frames; iz++) {
            int frame = (ascends ? iz : frames - 1 - iz) * plane.size();
            for (int iy = 0; iy < grid.ny(); iy++) {
                for (int ix = 0; ix < grid.nx(); ix++) {
                    gy[voxel++] = (float) ((double) pixels.get(frame + plane.index(ix, iy)) * scale);
                }
            }
        }
        return new DoseGrid(grid, z, gy);
    }

    static List<Note> notes(Attributes file, double referenceGy) {
        List<Note> notes = new ArrayList<>();
        if (isRelative(file)) {
            notes.add(
                    Note.of("The dose is relative; a value of 1 is taken as " + Decimals.plain(referenceGy) + " Gy."));
        }
        if (file.has(Tag.DOSE_TYPE) && !file.text(Tag.DOSE_TYPE).equals("PHYSICAL")) {
            notes.add(Weighting.labelled(file.text(Tag.DOSE_COMMENT)).warning());
        }
        if (Compression.isLossy(file)) {
            notes.add(
                    Note.warning(
                            "The dose has been through lossy compression, so its values are not exactly the planning system's."));
        }
        if (file.text(Tag.SERIES_DESCRIPTION).endsWith(SumFile.IN_PART)) {
            notes.add(
                    Note.warning(
                            "This sum lacks a dose beyond that dose's grid, so it is too low there, and is judged as it stands."));
        }
        if (file.text(Tag.SERIES_DESCRIPTION).endsWith(Images.ZERO_MAY_BE_UNKNOWN)) {
            notes.add(Note.warning("This RT Dose holds 0 where the dose was unknown, and is judged as it stands."));
        }
        return notes;
    }

    static boolean isRelative(Attributes file) {
        return file.text(Tag.DOSE_UNITS).equalsIgnoreCase("RELATIVE");
    }
}
