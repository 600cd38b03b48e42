package apertura.io.matrad;

import apertura.io.caseassembly.ComputedRows;
import apertura.io.caseassembly.CubeOrder;
import apertura.io.files.Faults;
import apertura.io.files.Numbers;
import apertura.io.mat.MatValue;
import apertura.model.Beam;
import apertura.model.GoalSet;
import apertura.model.Grid;
import apertura.model.Note;
import apertura.model.RowMap;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The structures of cst on the CT's grid, and the case's grid that holds them whole. */
final class Volumes {
    private static final int NAME = 1;
    private static final int TYPE = 2;
    private static final int VOXELS = 3;
    private static final int OBJECTIVES = 5;

    private record Volume(String name, boolean target, BitSet mask, MatValue objectives) {}

    private final List<Volume> volumes = new ArrayList<>();
    private final BitSet union = new BitSet();
    private final Axes ct;
    private final Axes dose;
    private final Axes axes;
    private final CubeOrder order;
    private final List<Structure> structures;

    Volumes(MatValue cst, Axes ct, Axes dose, List<Note> notes) {
        this.ct = ct;
        this.dose = dose;
        CubeOrder ctOrder = ct.order();
        int count = cst.dim(0);
        List<Numbers> lists = IntStream.range(0, count)
                .mapToObj(s -> cst.at(s + VOXELS * count).unwrapped().numbers())
                .toList();
        int first = CubeOrder.firstIndex(lists);
        if (first == 0) {
            notes.add(Note.of("cst counts its voxels from 0, and was read that way."));
        }
        for (int s = 0; s < count; s++) {
            String stated = cst.at(s + NAME * count).text().strip();
            String name = stated.isEmpty() ? "Structure " + (s + 1) : stated;
            Numbers voxels = lists.get(s);
            BitSet mask = Faults.in("structure " + name, () -> ctOrder.mask(voxels, first));
            volumes.add(new Volume(
                    name,
                    cst.at(s + TYPE * count).text().equalsIgnoreCase("TARGET"),
                    mask,
                    cst.dim(1) > OBJECTIVES ? cst.at(s + OBJECTIVES * count) : new MatValue.Missing("objectives")));
            union.or(mask);
        }
        axes = dose.even().reaching(ct, union);
        order = axes.order();
        structures = structures(order, axes.from(ct));
    }

    private List<Structure> structures(CubeOrder on, Axes.Resampling resampling) {
        return volumes.stream()
                .map(volume -> on.structure(volume.name(), resampling.of(volume.mask())))
                .toList();
    }

    Grid grid() {
        return order.grid();
    }

    List<Structure> structures() {
        return structures;
    }

    /** On the dose grid as it is stated, as the first release had them. */
    List<Structure> formerStructures() {
        return structures(dose.order(), dose.formerlyFrom(ct));
    }

    /** The targets' voxels among structures in cst's order or, without any, the grid's middle. */
    int[] aim(List<Structure> all, Grid grid) {
        int[] aim = IntStream.range(0, all.size())
                .filter(s -> volumes.get(s).target())
                .flatMap(s -> Arrays.stream(all.get(s).voxels()))
                .toArray();
        return aim.length > 0 ? aim : new int[] {grid.index(grid.nx() / 2, grid.ny() / 2, grid.nz() / 2)};
    }

    Vec3 aimMm() {
        int[] aim = aim(structures, grid());
        return Arrays.stream(aim)
                .mapToObj(grid()::centreMm)
                .reduce(Vec3::plus)
                .orElseThrow()
                .times(1.0 / aim.length);
    }

    /** The matrices' rows are the voxels of {@code doseOrder}. */
    RowMap rows(CubeOrder doseOrder, List<Beam> beams, long nonZeros, List<Note> notes) {
        // A dose voxel between two CT voxels was surely computed only if both lie in a structure.
        BitSet inStructures = dose.from(ct).of(union);
        inStructures.and(dose.shifted(1e-4).from(ct).of(union));
        BitSet rows = new BitSet();
        inStructures.stream().forEach(index -> rows.set(doseOrder.voxel(index)));
        int[] rowOfVoxel = new int[grid().voxelCount()];
        Axes.Resampling resampling = axes.from(dose);
        for (int index = 0; index < rowOfVoxel.length; index++) {
            int source = resampling.sourceOf(index);
            rowOfVoxel[order.voxel(index)] = source < 0 ? -1 : doseOrder.voxel(source);
        }
        int rowCount = doseOrder.grid().voxelCount();
        return ComputedRows.map(
                grid(), rowCount, voxel -> rowOfVoxel[voxel], ComputedRows.of(rows, rowCount, beams, nonZeros), notes);
    }

    /** The goals that cst offers for structures that have dose. */
    GoalSet goals(RowMap rows, List<Note> notes) {
        Objectives objectives = new Objectives();
        for (int s = 0; s < volumes.size(); s++) {
            Volume volume = volumes.get(s);
            int covered = rows.covered(structures.get(s));
            if (covered == 0) {
                notes.add(Note.of(volume.name() + " holds no voxel of the dose grid, so it cannot carry a goal."));
            } else {
                objectives.add(volume.name(), volume.target(), volume.objectives());
            }
            if (covered > 0 && covered < structures.get(s).size()) {
                notes.add(Note.of("The dose grid covers only part of " + volume.name()
                        + ". It keeps its whole volume, and its figures describe the covered share."));
            }
        }
        objectives.notes().forEach(text -> notes.add(Note.of(text)));
        return objectives.goals();
    }
}
