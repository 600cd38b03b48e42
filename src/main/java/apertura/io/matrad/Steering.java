package apertura.io.matrad;

import apertura.io.caseassembly.Names;
import apertura.io.mat.MatValue;
import apertura.model.BadInputException;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The beams of stf, with the columns of dij that belong to their rays. */
final class Steering {
    private final List<MatValue> stf;
    private final double[] beamOfColumn;
    private final double[] rayOfColumn;
    private final int firstBeam;
    private final int firstRay;

    Steering(List<MatValue> stf, MatValue dij, int columnCount) {
        if (stf.stream()
                .anyMatch(beam -> beam.field("bixelWidth").text().strip().equalsIgnoreCase("field"))) {
            throw new BadInputException(
                    "bixelWidth is 'field', so dij holds whole-field doses of a plan imported from DICOM, and no beamlets; set pln.propStf.bixelWidth to a width in mm, and compute stf and dij again");
        }
        this.stf = stf;
        beamOfColumn = dij.field("beamNum").vector(columnCount);
        rayOfColumn = dij.field("rayNum").vector(columnCount);
        firstBeam = firstNumber(beamOfColumn);
        firstRay = firstNumber(rayOfColumn);
    }

    private static int firstNumber(double[] numbers) {
        return Arrays.stream(numbers).anyMatch(number -> number == 0) ? 0 : 1;
    }

    /** As pyRadPlan writes them. */
    boolean countsFromZero() {
        return firstBeam == 0 || firstRay == 0;
    }

    /** As they are stated: for a patient who lies head first and supine, however the real one lies. */
    List<BeamGeometry> geometries(UnaryOperator<Vec3> isocentre) {
        List<BeamGeometry> geometries = new ArrayList<>();
        for (MatValue beam : stf) {
            MatValue energy = beam.field("ray").field("energy");
            geometries.add(new BeamGeometry(
                    new BeamAngle(
                            beam.field("gantryAngle").number(),
                            beam.field("couchAngle").number(0)),
                    0,
                    beam.field("SAD").number(),
                    isocentre.apply(point(beam.field("isoCenter"))),
                    energy.count() == 1 ? energy.number() : 0,
                    Names.isUnflattened(beam.field("machine").text())));
        }
        return geometries;
    }

    List<Vec3> isocentres() {
        return stf.stream().map(beam -> point(beam.field("isoCenter"))).toList();
    }

    /** Whether a beam states a collimator angle, which matRad's bixels do not follow. */
    boolean statesCollimator() {
        return stf.stream()
                .map(beam -> beam.field("collimatorAngle"))
                .anyMatch(angle -> angle instanceof MatValue.Numeric && angle.number(0) != 0);
    }

    /** For each beam. Refuses a dij that has other columns than one for each ray. */
    List<int[]> columns() {
        List<int[]> all = new ArrayList<>();
        for (MatValue beam : stf) {
            int number = all.size() + firstBeam;
            all.add(IntStream.range(0, beamOfColumn.length)
                    .filter(j -> beamOfColumn[j] == number)
                    .toArray());
            if (all.get(all.size() - 1).length != beam.field("ray").count()) {
                throw mismatch();
            }
        }
        if (stf.isEmpty() || all.stream().mapToInt(columns -> columns.length).sum() != beamOfColumn.length) {
            throw mismatch();
        }
        return all;
    }

    List<Beamlet> beamlets(int beam, int[] columns) {
        MatValue rays = stf.get(beam).field("ray");
        double widthMm = stf.get(beam).field("bixelWidth").number();
        List<Beamlet> beamlets = new ArrayList<>();
        for (int column : columns) {
            Vec3 centre = point(rays.at((int) rayOfColumn[column] - firstRay).field("rayPos_bev"));
            beamlets.add(new Beamlet(centre.x(), centre.z(), widthMm, widthMm));
        }
        return beamlets;
    }

    private static Vec3 point(MatValue value) {
        double[] xyz = value.vector(3);
        return new Vec3(xyz[0], xyz[1], xyz[2]);
    }

    private static BadInputException mismatch() {
        return new BadInputException(
                "the columns of dij do not match the rays of stf, one for one; compute dij again from this stf");
    }
}
