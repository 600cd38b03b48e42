package apertura.planning.sample;

import apertura.dose.Dose;
import apertura.dose.RowSelection;
import apertura.evaluation.scenario.Cloud;
import apertura.evaluation.scenario.Shift;
import apertura.model.Case;
import apertura.model.Decimals;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The scenarios that a run plans for, under the static dose cloud. Scenario 0 is the nominal one. */
public final class ShiftScenarios {
    private final Case patientCase;
    private final double shiftMm;
    private final List<Shift> shifts;
    private final List<Cloud.Stencil> stencils;
    private final @Nullable Cloud cloud;

    public ShiftScenarios(Case patientCase, double shiftMm) {
        this.patientCase = patientCase;
        this.shiftMm = shiftMm;
        shifts = shiftMm > 0 ? Shift.scenarios(shiftMm) : List.of(Shift.NONE);
        Cloud used = shiftMm > 0 ? new Cloud(patientCase) : null;
        cloud = used;
        stencils = used == null ? List.of() : shifts.stream().map(used::under).toList();
    }

    public int count() {
        return shifts.size();
    }

    public double shiftMm() {
        return shiftMm;
    }

    public String describe(int scenario) {
        return Decimals.plain(shiftMm) + " mm " + shifts.get(scenario).direction();
    }

    /** The dose that the patient gets in a scenario. */
    public Dose seen(Dose planned, int scenario) {
        return cloud == null ? planned : cloud.shifted(planned, shifts.get(scenario));
    }

    boolean isKnown(int voxel, int scenario) {
        return stencils.get(scenario).read(voxel, new int[Cloud.CORNERS], new double[Cloud.CORNERS]) >= 0;
    }

    int[] voxelsRead(VoxelSample sample) {
        BitSet read = new BitSet();
        int[] corners = new int[Cloud.CORNERS];
        for (int i = 0; i < sample.voxels().length; i++) {
            corners[0] = sample.voxels()[i];
            int scenario = sample.scenarios()[i];
            int count = scenario == 0 ? 1 : stencils.get(scenario).read(corners[0], corners, new double[Cloud.CORNERS]);
            Arrays.stream(corners, 0, Math.max(0, count)).forEach(read::set);
        }
        return read.stream().toArray();
    }

    /** The matrix rows that each entry of the sample reads. */
    RowSelection.Points points(VoxelSample sample) {
        int size = sample.voxels().length;
        int[] starts = new int[size + 1];
        int[] rows = new int[cloud == null ? size : Cloud.CORNERS * size];
        float[] weights = new float[rows.length];
        int[] corners = new int[Cloud.CORNERS];
        double[] shares = new double[Cloud.CORNERS];
        for (int i = 0; i < size; i++) {
            corners[0] = sample.voxels()[i];
            shares[0] = 1;
            int scenario = sample.scenarios()[i];
            int count = scenario == 0 ? 1 : stencils.get(scenario).read(corners[0], corners, shares);
            for (int c = 0; c < count; c++) {
                rows[starts[i] + c] = patientCase.rows().rowOf(corners[c]);
                weights[starts[i] + c] = (float) shares[c];
            }
            starts[i + 1] = starts[i] + count;
        }
        return new RowSelection.Points(starts, rows, weights);
    }
}
