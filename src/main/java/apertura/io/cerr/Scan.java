package apertura.io.cerr;

import apertura.io.caseassembly.CubeOrder;
import apertura.io.caseassembly.Hounsfield;
import apertura.io.caseassembly.Names;
import apertura.io.caseassembly.Nearest;
import apertura.io.files.Limits;
import apertura.io.files.Numbers;
import apertura.io.mat.DicomNames;
import apertura.io.mat.MatValue;
import apertura.model.BadInputException;
import apertura.model.Ct;
import apertura.model.Patient;
import apertura.model.PatientPosition;
import apertura.model.Vec3;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A scan's uniform grid, on which CERR computes beamlets, and its relation to the native slices. Lengths in cm. */
final class Scan {
    private static final int MOST_SLICES = 100_000;

    private final MatValue scan;
    private final MatValue info;
    private final PatientPosition position;
    private final int rows;
    private final int columns;
    private final Vec3 firstCm;
    private final Vec3 stepCm;
    private final CubeOrder order;
    private final int[] nativeSlices;

    Scan(PlanC plan, MatValue scan, List<String> notes) {
        this.scan = scan;
        info = scan.field("scanInfo");
        MatValue uniform = scan.field("uniformScanInfo");
        if (uniform.field("firstZValue").isEmpty()) {
            throw new BadInputException(
                    "the scan has no uniform grid; open the plan in CERR, let it uniformize, and save it again");
        }
        position = position(notes);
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
        order = new CubeOrder(columns, rows, slices, dicomMm(firstCm), dicomMm(stepCm));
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

    private PatientPosition position(List<String> notes) {
        MatValue header = info.field("DICOMHeaders");
        String code = info.field("patientPosition")
                .or(header.field("PatientPosition"))
                .text();
        MatValue cosines = info.field("imageOrientationPatient").or(header.field("ImageOrientationPatient"));
        Optional<PatientPosition> imaged =
                cosines.isEmpty() ? Optional.empty() : Optional.of(position(cosines.vector(6)));
        if (code.isBlank() && imaged.isEmpty()) {
            notes.add("The scan does not say how the patient lies; head first supine was assumed.");
            return PatientPosition.HFS;
        }
        PatientPosition stated = code.isBlank() ? imaged.orElseThrow() : Names.position(code);
        notes.add("The scan gives the patient position as " + stated
                + imaged.filter(other -> other != stated)
                        .map(other -> ", which was taken although its image orientation suggests " + other)
                        .orElse("")
                + ".");
        return stated;
    }

    private static PatientPosition position(double[] cosines) {
        if (!(Math.abs(cosines[0]) > 0.99 && Math.abs(cosines[4]) > 0.99)) {
            throw new BadInputException(
                    "the scan is oblique or the patient lies on one side; only HFS, HFP, FFS and FFP can be planned");
        }
        if (cosines[4] > 0) {
            return cosines[0] > 0 ? PatientPosition.HFS : PatientPosition.FFS;
        }
        return cosines[0] > 0 ? PatientPosition.FFP : PatientPosition.HFP;
    }

    Vec3 dicomMm(Vec3 cm) {
        Vec3 mm = new Vec3(10 * cm.x(), 10 * cm.y(), 10 * cm.z());
        return switch (position) {
            case HFS -> new Vec3(mm.x(), -mm.y(), -mm.z());
            case FFS -> new Vec3(-mm.x(), -mm.y(), mm.z());
            case HFP -> new Vec3(-mm.x(), mm.y(), -mm.z());
            case FFP -> mm;
        };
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
                position,
                info.field("studyInstanceUID")
                        .or(header.field("StudyInstanceUID"))
                        .text(),
                info.field("frameOfReferenceUID")
                        .or(header.field("FrameOfReferenceUID"))
                        .text());
    }
}
