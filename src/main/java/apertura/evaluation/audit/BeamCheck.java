package apertura.evaluation.audit;

import apertura.model.Beam;
import apertura.model.BeamAxes;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.DoseMatrix;
import apertura.model.PatientPosition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Compares where a beam's dose lies with its stated angles and isocentre. It goes by the median over the strong
 * beamlets, since one that grazes the patient shows only its penumbra.
 */
final class BeamCheck {
    private static final int MOST_BEAMLETS = 24;
    private static final double STRONG_SHARE = 0.5;
    private static final double LEAST_OFFSET_MM = 2;
    /** Of a voxel: a centre of dose on a coarse grid may be off by half a voxel on both axes. */
    private static final double OFFSET_VOXELS = 0.75;

    private static final double MOST_TILT_DEG = 5;
    /** Photon dose falls by a third over 10 cm, so it does not grow like this with depth. */
    private static final double MOST_GROWTH = 1.1;

    private final PatientPosition position;
    private final RowPlaces places;

    BeamCheck(Case patientCase) {
        position = patientCase.patient().position();
        places = new RowPlaces(patientCase.grid(), patientCase.rows());
    }

    /** What is wrong, as a clause about the dose; empty where it agrees or cannot tell. */
    Optional<String> disagreement(Beam beam) {
        List<Pencil> pencils = pencils(beam);
        double tiltDeg = median(pencils, Pencil::tiltDeg);
        double offsetMm = median(pencils, Pencil::offsetMm);
        if (tiltDeg > MOST_TILT_DEG) {
            return Optional.of("runs about " + Decimals.fixed(tiltDeg, 0) + " degrees off the stated direction");
        }
        if (median(pencils, Pencil::growth) > MOST_GROWTH) {
            return Optional.of("enters from the opposite side");
        }
        if (offsetMm > Math.max(LEAST_OFFSET_MM, OFFSET_VOXELS * median(pencils, Pencil::resolutionMm))) {
            return Optional.of("lies about " + Decimals.fixed(offsetMm, 0)
                    + " mm from where the isocentre and the beamlets put it");
        }
        return Optional.empty();
    }

    private List<Pencil> pencils(Beam beam) {
        BeamGeometry geometry = beam.geometry();
        BeamAxes axes = geometry.axes(position);
        DoseMatrix.Column column = beam.matrix().newColumn();
        int count = Math.min(MOST_BEAMLETS, beam.beamlets().size());
        int[] chosen = IntStream.range(0, count)
                .map(i -> (int) ((i + 0.5) * beam.beamlets().size() / count))
                .toArray();
        double[] peaks = Arrays.stream(chosen)
                .mapToDouble(j -> Pencil.peak(column.read(j), places))
                .toArray();
        double least = STRONG_SHARE * Arrays.stream(peaks).max().orElse(0);
        List<Pencil> pencils = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            if (peaks[i] >= least) {
                Pencil.of(
                                column.read(chosen[i]),
                                beam.beamlets().get(chosen[i]),
                                places,
                                point -> axes.project(point.minus(geometry.isocenterMm()), geometry.sadMm()))
                        .ifPresent(pencils::add);
            }
        }
        return pencils;
    }

    /** NaN unless at least a third of the pencils have the figure. */
    private static double median(List<Pencil> pencils, ToDoubleFunction<Pencil> figure) {
        double[] known = pencils.stream()
                .mapToDouble(figure)
                .filter(value -> !Double.isNaN(value))
                .sorted()
                .toArray();
        return known.length == 0 || 3 * known.length < pencils.size() ? Double.NaN : known[(known.length - 1) / 2];
    }
}
