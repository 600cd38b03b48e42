package apertura.structures;

import apertura.model.Contours;
import apertura.model.Grid;
import apertura.model.Slab;
import apertura.model.Structure;
import apertura.model.Traits;
import apertura.model.Vec3;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** Contours as a volume and as voxels. */
public final class Shapes {
    private static final int MOST_COMPARED = 200;

    private Shapes() {}

    /** The volume is each slab's area, holes taken out, times its thickness. */
    public static Contours contours(List<Slab> slabs, List<Vec3> pointsMm, boolean voxelOutlines) {
        double mm3 = 0;
        for (Slab slab : slabs) {
            mm3 += Scanlines.areaMm2(slab.outlines()) * slab.thicknessMm();
        }
        return new Contours(slabs, pointsMm, mm3 < 1e-9 ? 0 : mm3 / 1000, voxelOutlines);
    }

    /** Its voxels are those whose centres are inside or, if it slips between them all, the nearest one. */
    public static Structure structure(String name, Contours contours, Traits traits, Grid grid) {
        Lattice plane = Lattice.of(grid);
        double[] planesMm = grid.planesMm();
        BitSet inside = new BitSet();
        for (int iz = 0; iz < grid.nz(); iz++) {
            int first = grid.index(0, 0, iz);
            contours.at(planesMm[iz])
                    .ifPresent(
                            slab -> plane.inside(slab.outlines(), (from, to) -> inside.set(first + from, first + to)));
        }
        if (inside.isEmpty() && contours.volumeCc() > 0) {
            Slab middle = contours.slabs().get(contours.slabs().size() / 2);
            double[] outline = middle.outlines().get(0);
            inside.set(grid.nearestVoxel(new Vec3(outline[0], outline[1], middle.zMm())));
        }
        return new Structure(name, indices(inside), contours, traits);
    }

    /** By its contours or, without any, by its voxels on this grid. */
    public static boolean holds(Structure structure, Grid grid, Vec3 pointMm) {
        Contours contours = structure.contours();
        if (contours == null) {
            return structure.contains(grid.voxelAt(pointMm));
        }
        BitSet inside = new BitSet();
        contours.at(pointMm.z())
                .ifPresent(
                        slab -> new Lattice(pointMm.x(), pointMm.y(), 1, 1, 1, 1).inside(slab.outlines(), inside::set));
        return !inside.isEmpty();
    }

    /** Of the outlines along x, y and z. */
    public static DoubleSummaryStatistics[] ranges(Contours contours) {
        DoubleSummaryStatistics[] range = {
            new DoubleSummaryStatistics(), new DoubleSummaryStatistics(), new DoubleSummaryStatistics()
        };
        for (Slab slab : contours.slabs()) {
            range[2].accept(slab.lowMm());
            range[2].accept(slab.highMm());
            for (double[] outline : slab.outlines()) {
                for (int i = 0; i < outline.length; i++) {
                    range[i & 1].accept(outline[i]);
                }
            }
        }
        return range;
    }

    static int[] indices(BitSet set) {
        int[] indices = new int[set.cardinality()];
        int count = 0;
        for (int from = set.nextSetBit(0); from >= 0; from = set.nextSetBit(from)) {
            for (int to = set.nextClearBit(from); from < to; from++) {
                indices[count++] = from;
            }
        }
        return indices;
    }

    /** Whether one outline lies partly inside another, where the even-odd rule may not be what was meant. */
    public static boolean cross(List<double[]> outlines) {
        if (outlines.size() < 2) {
            return false;
        }
        List<Box> boxes = outlines.stream()
                .limit(MOST_COMPARED)
                .map(outline -> Box.of(List.of(outline)))
                .toList();
        for (int a = 0; a < boxes.size(); a++) {
            for (int b = 0; b < a; b++) {
                if (boxes.get(a).meets(boxes.get(b)) && straddles(outlines.get(a), outlines.get(b))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The pair's area is their sum when they are apart and their difference when one is a hole. */
    private static boolean straddles(double[] one, double[] other) {
        double a = Scanlines.areaMm2(List.of(one));
        double b = Scanlines.areaMm2(List.of(other));
        double shared = (a + b - Scanlines.areaMm2(List.of(one, other))) / 2 / Math.min(a, b);
        return shared > 0.02 && shared < 0.98;
    }
}
