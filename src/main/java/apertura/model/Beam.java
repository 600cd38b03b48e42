package apertura.model;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A candidate beam. Its matrix is read when first needed and let go under memory pressure. Thread-safe. */
public final class Beam {
    private final BeamGeometry geometry;
    private final List<Beamlet> beamlets;
    private final List<LeafRow> leafRows;
    private final Supplier<DoseMatrix> source;
    private final @Nullable Function<int[], DoseMatrix> onRows;
    private SoftReference<DoseMatrix> cached = new SoftReference<>(null);

    /** The source may be called more than once, from any thread; it throws {@link BadInputException} on failure. */
    public Beam(BeamGeometry geometry, List<Beamlet> beamlets, Supplier<DoseMatrix> source) {
        this(geometry, beamlets, source, null);
    }

    private Beam(
            BeamGeometry geometry,
            List<Beamlet> beamlets,
            Supplier<DoseMatrix> source,
            @Nullable Function<int[], DoseMatrix> onRows) {
        this.onRows = onRows;
        this.geometry = geometry;
        this.beamlets = List.copyOf(beamlets);
        this.source = source;
        try {
            leafRows = LeafRow.of(this.beamlets);
        } catch (BadInputException e) {
            throw e.in("the beam at " + geometry.angle());
        }
    }

    /** A beam of the dose engine, for which a few rows of the matrix cost far less than the whole. */
    public static Beam computed(
            BeamGeometry geometry,
            List<Beamlet> beamlets,
            Supplier<DoseMatrix> whole,
            Function<int[], DoseMatrix> onRows) {
        return new Beam(geometry, beamlets, whole, onRows);
    }

    /** The same beams in the same order, with an occurrence on each that shares its angles with another. */
    static List<Beam> numbered(List<Beam> beams) {
        List<Beam> numbered = new ArrayList<>();
        for (Beam beam : beams) {
            Predicate<Beam> twin = other -> other.angle().sameDirection(beam.angle());
            boolean alone = beams.stream().filter(twin).count() == 1;
            numbered.add(beam.withOccurrence(
                    alone ? 0 : (int) numbered.stream().filter(twin).count() + 1));
        }
        return List.copyOf(numbered);
    }

    /** At most this many, from all along the list. */
    public static List<Beam> spread(List<Beam> beams, int most) {
        int count = Math.min(most, beams.size());
        return IntStream.range(0, count)
                .mapToObj(i -> beams.get(i * beams.size() / count))
                .toList();
    }

    private Beam withOccurrence(int occurrence) {
        if (occurrence == angle().occurrence()) {
            return this;
        }
        BeamAngle angle = new BeamAngle(angle().gantryDeg(), angle().couchDeg(), occurrence);
        return new Beam(geometry.at(angle, geometry.collimatorDeg()), beamlets, this::matrix, onRows);
    }

    public BeamGeometry geometry() {
        return geometry;
    }

    public BeamAngle angle() {
        return geometry.angle();
    }

    /** In the order of the matrix's columns. */
    public List<Beamlet> beamlets() {
        return beamlets;
    }

    /** In ascending y. */
    public List<LeafRow> leafRows() {
        return leafRows;
    }

    /** A matrix that is right in these distinct rows, and may be empty in the others. */
    public DoseMatrix matrixOn(int[] rows) {
        return onRows == null ? matrix() : onRows.apply(rows);
    }

    public synchronized DoseMatrix matrix() {
        DoseMatrix matrix = cached.get();
        if (matrix == null) {
            matrix = source.get();
            if (matrix.columnCount() != beamlets.size()) {
                throw new BadInputException("the beam at " + angle() + " has " + beamlets.size() + " beamlets but "
                        + matrix.columnCount() + " matrix columns");
            }
            cached = new SoftReference<>(matrix);
        }
        return matrix;
    }

    /** The beamlets that an aperture opens. An opening that beamlets do not fill has unknown dose and is refused. */
    public int[] openBeamlets(Aperture aperture) {
        IntStream.Builder open = IntStream.builder();
        for (Leaf leaf : aperture.leaves()) {
            double filledMm = 0;
            for (LeafRow row : leafRows) {
                if (Math.abs(row.yMm() - leaf.yMm()) >= Beamlet.TOLERANCE_MM) {
                    continue;
                }
                for (int j : row.beamlets()) {
                    Beamlet beamlet = beamlets.get(j);
                    if (beamlet.leftMm() > leaf.leftMm() - Beamlet.TOLERANCE_MM
                            && beamlet.rightMm() < leaf.rightMm() + Beamlet.TOLERANCE_MM) {
                        open.add(j);
                        filledMm += beamlet.widthMm();
                    }
                }
            }
            if (Math.abs(filledMm - (leaf.rightMm() - leaf.leftMm())) > 5 * Beamlet.TOLERANCE_MM) {
                throw new BadInputException("at " + angle() + ", the leaf pair at y = " + Decimals.plain(leaf.yMm())
                        + " mm opens from " + Decimals.plain(leaf.leftMm()) + " to " + Decimals.plain(leaf.rightMm())
                        + " mm, which the case's beamlets do not fill; the plan may belong to another case");
            }
        }
        return open.build().toArray();
    }

    /** Each beamlet's total weight under these apertures. */
    public double[] fluence(List<Aperture> apertures) {
        double[] fluence = new double[beamlets.size()];
        for (Aperture aperture : apertures) {
            for (int j : openBeamlets(aperture)) {
                fluence[j] += aperture.weight();
            }
        }
        return fluence;
    }
}
