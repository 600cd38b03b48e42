package apertura.structures;

import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Contours;
import apertura.model.Ct;
import apertura.model.Formula;
import apertura.model.Side;
import apertura.model.Slab;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.operation.buffer.BufferOp;
import org.locationtech.jts.operation.buffer.BufferParameters;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;

/** A formula over contours, worked out plane by plane with polygons, so that no grid coarsens the result. */
final class ContourAlgebra {

    /** How far a margin's outline may stray from the true one. */
    private static final double ERROR_MM = 0.02;

    private final Case patientCase;
    private final List<Slab> planes;

    private ContourAlgebra(Case patientCase, List<Slab> planes) {
        this.patientCase = patientCase;
        this.planes = planes;
    }

    static Contours contours(Case patientCase, Formula formula, List<Structure> operands) {
        List<Slab> planes = WorkingPlanes.of(patientCase, operands, reachMm(formula));
        List<Geometry> areas = new ContourAlgebra(patientCase, planes).areas(formula);
        List<Slab> slabs = new ArrayList<>();
        for (int p = 0; p < planes.size(); p++) {
            List<double[]> outlines = Areas.outlines(areas.get(p));
            if (!outlines.isEmpty()) {
                slabs.add(planes.get(p).with(outlines));
            }
        }
        return Shapes.contours(slabs, List.of(), false);
    }

    private static double reachMm(Formula formula) {
        if (formula instanceof Formula.Combination both) {
            return Math.max(reachMm(both.left()), reachMm(both.right()));
        }
        return formula instanceof Formula.Margin margin
                ? reachMm(margin.of()) + (margin.isInwards() ? 0 : margin.widestMm())
                : 0;
    }

    private List<Geometry> areas(Formula formula) {
        if (formula instanceof Formula.Combination both) {
            List<Geometry> left = areas(both.left());
            List<Geometry> right = areas(both.right());
            int operation = switch (both.operator()) {
                case UNION -> OverlayNG.UNION;
                case OVERLAP -> OverlayNG.INTERSECTION;
                case DIFFERENCE -> OverlayNG.DIFFERENCE;
            };
            return each(p -> Areas.overlay(left.get(p), right.get(p), operation));
        }
        if (formula instanceof Formula.Margin margin) {
            List<Geometry> of = areas(margin.of()).stream()
                    .map(area -> DouglasPeuckerSimplifier.simplify(area, ERROR_MM))
                    .toList();
            return each(p -> margin.isInwards() ? shrunk(of, p, margin) : grown(of, p, margin));
        }
        if (formula instanceof Formula.Threshold range) {
            return within(range);
        }
        Contours contours = formula instanceof Formula.Named named
                ? patientCase.structure(named.name()).contours()
                : null;
        if (contours != null) {
            return each(p -> contours.at(planes.get(p).zMm())
                    .map(slab -> Areas.evenOdd(slab.outlines()))
                    .orElse(Areas.EMPTY));
        }
        BitSet voxels = Definitions.voxels(patientCase, formula);
        return each(p -> Areas.squares(patientCase.grid(), voxels, planes.get(p).zMm()));
    }

    /** The outline passes between the pixels that are in the range and those that are not. */
    private List<Geometry> within(Formula.Threshold range) {
        Ct ct = patientCase.ct();
        if (ct == null) {
            throw new BadInputException("the case has no CT to take a threshold of");
        }
        double low = Math.ceil(range.lowHu()) - 0.5;
        double high = Math.floor(range.highHu()) + 0.5;
        return each(p -> {
            double zMm = planes.get(p).zMm();
            if (ct.grid()
                            .voxelAt(new Vec3(
                                    ct.grid().originMm().x(),
                                    ct.grid().originMm().y(),
                                    zMm))
                    < 0) {
                return Areas.EMPTY;
            }
            short[] hu = ct.slice(zMm);
            return Isolines.of(Lattice.of(ct.grid()), pixel -> Math.min(hu[pixel] - low, high - hu[pixel]));
        });
    }

    private List<Geometry> each(IntFunction<Geometry> area) {
        return IntStream.range(0, planes.size()).parallel().mapToObj(area).toList();
    }

    /**
     * A ball reaches less far sideways on planes further away. An outermost contour reaches from its end face; the
     * others from their own plane, since the corners of their slabs are no part of the organ.
     */
    private Geometry grown(List<Geometry> areas, int p, Formula.Margin margin) {
        List<Geometry> parts = new ArrayList<>();
        for (int q = 0; q < planes.size(); q++) {
            boolean outermost = q != p && areas.get(q + Integer.signum(p - q)).isEmpty();
            double share = shareLeft(awayMm(p, q, outermost), margin.widthMm(Side.of(2, p > q)));
            if (!areas.get(q).isEmpty() && share > 0) {
                parts.add(inPlane(areas.get(q), margin, share));
            }
        }
        return Areas.union(parts);
    }

    private Geometry shrunk(List<Geometry> areas, int p, Formula.Margin margin) {
        double z = planes.get(p).zMm();
        if (z - planes.get(0).lowMm() < margin.widthMm(Side.INFERIOR) - 1e-6
                || planes.get(planes.size() - 1).highMm() - z < margin.widthMm(Side.SUPERIOR) - 1e-6) {
            return Areas.EMPTY;
        }
        Geometry core = areas.get(p);
        for (int q = 0; q < planes.size() && !core.isEmpty(); q++) {
            double share = shareLeft(awayMm(p, q, q != p && areas.get(q).isEmpty()), margin.widthMm(Side.of(2, q > p)));
            if (share > 0) {
                core = Areas.overlay(core, inPlane(areas.get(q), margin, share), OverlayNG.INTERSECTION);
            }
        }
        return core;
    }

    /** Of a margin's sideways reach, on a plane this far along its reach in z. */
    private static double shareLeft(double awayMm, double reachMm) {
        return awayMm == 0 ? 1 : awayMm < reachMm - 1e-6 ? Math.sqrt(1 - awayMm * awayMm / (reachMm * reachMm)) : 0;
    }

    private double awayMm(int from, int to, boolean toFace) {
        Slab other = planes.get(to);
        return Math.abs(planes.get(from).zMm() - (!toFace ? other.zMm() : to > from ? other.lowMm() : other.highMm()));
    }

    private static Geometry inPlane(Geometry area, Formula.Margin margin, double share) {
        DoubleSummaryStatistics widthsMm = Stream.of(Side.RIGHT, Side.LEFT, Side.ANTERIOR, Side.POSTERIOR)
                .mapToDouble(margin::widthMm)
                .summaryStatistics();
        double mm = share * widthsMm.getMax();
        // A chord over the angle a lies r a² / 8 inside its arc.
        int chordsInQuarter = Math.max(8, (int) Math.ceil(Math.PI / 2 * Math.sqrt(mm / (8 * ERROR_MM))));
        if (widthsMm.getMin() < widthsMm.getMax()) {
            return UnevenMargin.of(area, margin, share, chordsInQuarter);
        }
        BufferParameters round = new BufferParameters(chordsInQuarter);
        round.setSimplifyFactor(Math.min(0.01, ERROR_MM / Math.max(ERROR_MM, mm)));
        return BufferOp.bufferOp(area, margin.isInwards() ? -mm : mm, round);
    }
}
