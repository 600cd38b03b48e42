package apertura.benchmark;

import apertura.delivery.Exposure;
import apertura.delivery.TreatmentField;
import apertura.dose.Aiming;
import apertura.dose.pencil.PencilBeamEngine;
import apertura.io.cases.CaseFiles;
import apertura.io.goals.GoalFiles;
import apertura.model.BeamAngle;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Machine;
import apertura.model.Progress;
import apertura.model.Structure;
import apertura.model.Target;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Times the dose engine on a case with a CT. Arguments: the case, and its goals. */
public final class EngineBenchmark {
    private static final int CANDIDATES = 36;
    private static final int SAMPLE = 50_000;

    private EngineBenchmark() {}

    public static void main(String[] args) {
        Case patientCase = CaseFiles.open(Path.of(args[0]), Progress.NONE);
        List<Structure> targets = GoalFiles.read(Path.of(args[1])).requireTargets(patientCase).stream()
                .map(Target::structure)
                .toList();
        for (String round : List.of("cold", "warm")) {
            PencilBeamEngine engine =
                    timed(round + ", densities", () -> new PencilBeamEngine(patientCase, Machine.GENERIC));
            Aiming aiming = timed(round + ", aiming", () -> new Aiming(engine, targets));
            int[] all = engine.densities().dosedVoxels();
            int count = Math.min(SAMPLE, all.length);
            int[] sample = IntStream.range(0, count)
                    .map(i -> all[(int) ((long) i * all.length / count)])
                    .toArray();
            long entries = timed(
                    round + ", beamlets of " + CANDIDATES + " beams on " + count + " voxels",
                    () -> IntStream.range(0, CANDIDATES)
                            .parallel()
                            .mapToLong(b -> aiming.beam(aiming.geometry(new BeamAngle(360.0 * b / CANDIDATES, 0)), 5)
                                    .matrixOn(sample)
                                    .nonZeros())
                            .sum());
            System.out.println("  " + entries + " entries");
            timed(
                    round + ", 9 fields on " + all.length + " voxels",
                    () -> engine.dose(fields(aiming, 9), all, Progress.NONE));
            timed(
                    round + ", 180 fields on " + all.length + " voxels",
                    () -> engine.dose(fields(aiming, 180), all, Progress.NONE));
        }
    }

    private static List<TreatmentField> fields(Aiming aiming, int count) {
        return IntStream.range(0, count)
                .mapToObj(b -> new TreatmentField(
                        aiming.geometry(new BeamAngle(360.0 * b / count, 0)),
                        List.of(Exposure.ofJaws(1, -75, 75, -75, 75))))
                .toList();
    }

    private static <T> T timed(String what, Supplier<T> work) {
        long start = System.nanoTime();
        T result = work.get();
        System.out.println(what + ": " + Decimals.fixed((System.nanoTime() - start) / 1e9, 2) + " s");
        return result;
    }
}
