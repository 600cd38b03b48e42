package apertura.io.cerr;

import apertura.io.caseassembly.CubeOrder;
import apertura.io.caseassembly.Hounsfield;
import apertura.io.caseassembly.Nearest;
import apertura.io.files.Limits;
import apertura.io.files.Numbers;
import apertura.io.mat.DicomNames;
import apertura.io.mat.MatValue;
import apertura.model.BadInputException;
import apertura.model.Ct;
import apertura.model.Note;
import apertura.model.Patient;
import apertura.model.PatientPosition;
import apertura.model.Vec3;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A scan's uniform grid, on which CERR computes beamlets, and its relation to the native slices. Lengths in cm. */
final class Scan {
    private static final int MOST_SLICES = 100_000;

    private final MatValue scan;
    private final MatValue info;
    private final Orientation orientation;
    private final int rows;
    private final int columns;
    private final Vec3 firstCm;
    private final Vec3 stepCm;
    private final CubeOrder order;
    private final int[] nativeSlices;

    Scan(PlanC plan, MatValue scan, List<Note> notes) {
        this.scan = scan;
        info = scan.field("scanInfo");
        MatValue uniform = scan.field("uniformScanInfo");
        if (uniform.field("firstZValue").isEmpty()) {
            throw new BadInputException(
                    "the scan has no uniform grid; open the plan in CERR, let it uniformize, and save it again");
        }
        orientation = Orientation.of(info, notes);
        rows = info.field("sizeOfDimension1").integer();
        columns = info.field("sizeOfDimension2").integer();
        int slices = Limits.count(
                Math.abs(uniform.field("sliceNumSup").number()
                                - uniform.field("sliceNumInf").number())
                        + 1
                        + depth(plan.load(scan.field("scanArraySuperior")))
                        + depth(plan.load(scan.field("scanArrayInferior"))),
                MOST_SLICES,
                "slices");
        stepCm = new Vec3(
                info.field("grid2Units").number(),
                -info.field("grid1Units").number(),
                uniform.field("sliceThickness").number());
        firstCm = new Vec3(
                info.field("xOffset").number() - (columns - 1) / 2.0 * stepCm.x(),
                info.field("yOffset").number() - (rows - 1) / 2.0 * stepCm.y(),
                uniform.field("firstZValue").number());
        order = order(slices, orientation.stored());
        double[] nativeCm = info.list().stream()
                .mapToDouble(slice -> slice.field("zValue").number())
                .toArray();
        nativeSlices = Nearest.indices(
                IntStream.range(0, slices)
                        .mapToDouble(k -> firstCm.z() + k * stepCm.z())
                        .toArray(),
                nativeCm);
    }

    private static int depth(MatValue cube) {
        return cube.isEmpty() ? 0 : cube.dim(2);
    }

    private CubeOrder order(int slices, PatientPosition axes) {
        return new CubeOrder(
                columns, rows, slices, Orientation.dicomMm(firstCm, axes), Orientation.dicomMm(stepCm, axes));
    }

    Orientation orientation() {
        return orientation;
    }

    /** As the first release placed the cube, by the patient position alone. */
    CubeOrder formerOrder() {
        return order(slices(), orientation.patient());
    }

    CubeOrder order() {
        return order;
    }

    int rows() {
        return rows;
    }

    int columns() {
        return columns;
    }

    int slices() {
        return nativeSlices.length;
    }

    /** The native slice nearest to a uniform one. */
    int nativeSlice(int slice) {
        return nativeSlices[slice];
    }

    double rowCm(int row) {
        return firstCm.y() + row * stepCm.y();
    }

    double columnCm(int column) {
        return firstCm.x() + column * stepCm.x();
    }

    /** The cube index of a row, column and uniform slice that count from 0. */
    int index(int row, int column, int slice) {
        if (row < 0 || row >= rows || column < 0 || column >= columns || slice < 0 || slice >= slices()) {
            throw new BadInputException("row " + (row + 1) + ", column " + (column + 1) + ", slice " + (slice + 1)
                    + " is out of range for the scan");
        }
        return row + rows * (column + columns * slice);
    }

    /** Each uniform slice shows the nearest native one. */
    @Nullable
    Ct ct(MatValue cube) {
        if (cube.dim(0) != rows || cube.dim(1) != columns || cube.dim(2) != info.count()) {
            return null;
        }
        Numbers values = cube.numbers();
        double offset = info.field("CTOffset").number(0);
        int area = rows * columns;
        short[] hu = new short[order.grid().voxelCount()];
        for (int i = 0; i < hu.length; i++) {
            hu[order.voxel(i)] = Hounsfield.of(values.get(i % area + area * nativeSlices[i / area]) - offset);
        }
        return new Ct(order.grid(), hu);
    }

    String uid() {
        return scan.field("scanUID").text();
    }

    Patient patient() {
        MatValue header = info.field("DICOMHeaders");
        return new Patient(
                DicomNames.person(info.field("patientName").or(header.field("PatientName"))),
                info.field("patientID").or(header.field("PatientID")).text(),
                orientation.patient(),
                info.field("studyInstanceUID")
                        .or(header.field("StudyInstanceUID"))
                        .text(),
                info.field("frameOfReferenceUID")
                        .or(header.field("FrameOfReferenceUID"))
                        .text());
    }
}
