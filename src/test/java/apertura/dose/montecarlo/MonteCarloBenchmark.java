package apertura.dose.montecarlo;

import apertura.delivery.Fields;
import apertura.delivery.TreatmentField;
import apertura.dose.Dose;
import apertura.io.cases.CaseFiles;
import apertura.io.plan.PlanFile;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Dosimetry;
import apertura.model.Machine;
import apertura.model.MachineBeam;
import apertura.model.Plan;
import apertura.model.Progress;
import apertura.model.Vec3;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** Times the Monte Carlo against a plain loop in a lung phantom and, given a case and a plan file, that plan's dose on one thread and on two. */
public final class MonteCarloBenchmark {
    private static final double NOISE_PERCENT = 2;
    private static final double SIDE_MM = 50;
    private static final int PLAIN_PHOTONS = 4_000_000;

    private MonteCarloBenchmark() {}

    public static void main(String[] args) {
        if (args.length == 0) {
            phantom();
            return;
        }
        Case patientCase = CaseFiles.open(Path.of(args[0]), Progress.NONE);
        Plan plan = PlanFile.read(Path.of(args[1]), patientCase).plan();
        List<TreatmentField> fields = Fields.of(patientCase, plan, Fields.ARC_BIN_DEG);
        for (int threads : new int[] {2, 2, 1}) {
            time(Tanks.engine(patientCase, Tanks.SHIPPED, NOISE_PERCENT, 1, threads), fields, threads);
        }
    }

    private static void time(MonteCarloEngine engine, List<TreatmentField> fields, int threads) {
        long start = System.nanoTime();
        MonteCarloEngine.Run run = engine.run(fields, Progress.NONE);
        report(
                Decimals.count(threads, "thread"),
                run.photons(),
                (System.nanoTime() - start) / 1e9,
                run.dose(fields).noisePercent());
    }

    private static void phantom() {
        Case tank = Tanks.of(new Vec3(2.5, 2.5, 2.5), 150, 300, p -> p.y() > 50 && p.y() < 150 ? 0.26 : 1);
        MachineBeam bare = Tanks.bare();
        MonteCarloEngine engine = Tanks.engine(
                tank,
                Machine.GENERIC.with(new Dosimetry(List.of(bare), Dosimetry.TYPICAL.densities())),
                NOISE_PERCENT,
                1,
                1);
        List<TreatmentField> field = List.of(Tanks.square(bare, SIDE_MM, 900));
        Dose smooth = engine.dose(field, Progress.NONE);
        time(engine, field, 1);
        long start = System.nanoTime();
        Dose one = new PlainLoop(engine.densities(), 1).field(tank, bare, SIDE_MM, PLAIN_PHOTONS);
        Dose other = new PlainLoop(engine.densities(), 2).field(tank, bare, SIDE_MM, PLAIN_PHOTONS);
        double seconds = (System.nanoTime() - start) / 1e9;
        double peakGy = smooth.maxGy();
        double variance = IntStream.range(0, tank.grid().voxelCount())
                .filter(voxel -> smooth.atVoxel(voxel) > peakGy / 2)
                .mapToDouble(voxel -> Math.pow((one.atVoxel(voxel) - other.atVoxel(voxel)) / 2, 2))
                .average()
                .orElseThrow();
        report("plain loop", 2L * PLAIN_PHOTONS, seconds, 100 * Math.sqrt(variance) / peakGy);
    }

    private static void report(String what, long photons, double seconds, double noisePercent) {
        System.out.println(what + ": " + Decimals.fixed(photons / seconds, 0) + " photons a second, "
                + Decimals.fixed(noisePercent, 2) + " % of noise in " + Decimals.fixed(seconds, 2) + " s, so 2 % takes "
                + Decimals.fixed(seconds * Math.pow(noisePercent / 2, 2), 2) + " s");
    }
}
