package apertura.dose.montecarlo;

import apertura.model.Progress;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * Runs batches until the noise is low enough. Each batch has its own random numbers, and the batches are added in their order, so the threads
 * change nothing.
 */
final class Simulation {
    static final String TASK = "Computing the Monte Carlo dose";

    /** Fewer batches would tell the noise badly. */
    private static final int LEAST_BATCHES = 8;

    /** A run ends after so many times the photons that it was expected to need, as one may that hardly touches the patient. */
    private static final int MOST_OVER_EXPECTED = 60;

    private static final int EXPECTED_BATCHES = 20;

    /** A larger batch would keep the progress waiting. */
    private static final double MOST_BATCH_PHOTONS = 500_000;

    /** An open field has a noise of 1 % after about this many photons through a voxel, times the voxel's length in mm. */
    private static final double PHOTONS_MM = 18_000;

    private static final long REPORT_MS = 100;

    private final Voxels voxels;
    private final List<List<FieldSource>> beams;
    private final Readout point;
    private final Batches batches;
    private final double wantedPercent;

    /** The photons of a batch over those that the fields stand for. */
    private final double share;

    private final double photons;
    private final double mostBatches;
    private final double[] pointSums;
    private final SplittableRandom seeds;
    private final Object lock = new Object();
    private int started;
    private volatile boolean over;
    private volatile double done;

    /**
     * @param gy in each voxel that was asked for
     * @param pointGy the mean of each beam's dose over the point's voxels
     */
    record Result(float[] gy, double[] pointGy, double noisePercent, long photons) {}

    Simulation(
            Voxels voxels, List<List<FieldSource>> beams, Readout dose, Readout point, double noisePercent, long seed) {
        this.voxels = voxels;
        this.beams = beams;
        this.point = point;
        batches = new Batches(dose, voxels);
        wantedPercent = noisePercent;
        seeds = new SplittableRandom(seed);
        pointSums = new double[beams.size()];
        photons = beams.stream()
                .flatMap(List::stream)
                .mapToDouble(field -> field.photons)
                .sum();
        double peak = beams.stream()
                .flatMap(List::stream)
                .mapToDouble(field -> field.peakPhotons)
                .sum();
        double expected = PHOTONS_MM / (voxelMm3() * noisePercent * noisePercent * peak);
        share = peak == 0 ? 1 : Math.min(expected / EXPECTED_BATCHES, MOST_BATCH_PHOTONS / photons);
        mostBatches = MOST_OVER_EXPECTED * expected / share;
    }

    private double voxelMm3() {
        return 1000 * voxels.grid.voxelCc();
    }

    /** The calling thread only reports the progress, so that a stop takes effect at once. */
    Result run(int threads, Progress progress) {
        long affordable = Runtime.getRuntime().maxMemory() / 4 / Float.BYTES / voxels.densities.length;
        int workers = (int) Math.max(1, Math.min(threads, affordable));
        ExecutorService pool = Executors.newFixedThreadPool(workers);
        try {
            CompletionService<Boolean> ended = new ExecutorCompletionService<>(pool);
            Set<Future<Boolean>> running = new HashSet<>();
            for (int worker = 0; worker < workers; worker++) {
                running.add(ended.submit(this::work, true));
            }
            while (!running.isEmpty()) {
                progress.report(TASK, done);
                Future<Boolean> worker = ended.poll(REPORT_MS, TimeUnit.MILLISECONDS);
                if (worker != null && worker.get()) {
                    running.remove(worker);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the Monte Carlo was stopped");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw new IllegalStateException(e.getCause());
        } finally {
            over = true;
            pool.shutdownNow();
        }
        double gyPerMev = 1 / (share * voxelMm3());
        return new Result(
                batches.means(gyPerMev),
                Arrays.stream(pointSums)
                        .map(sum -> gyPerMev * sum / batches.count())
                        .toArray(),
                batches.noisePercent(),
                Math.round(share * photons * batches.count()));
    }

    private void work() {
        Transport transport = new Transport(voxels);
        double[] pointSoFar = new double[beams.size() + 1];
        while (!over) {
            int batch;
            SplittableRandom random;
            synchronized (lock) {
                batch = started++;
                random = seeds.split();
            }
            Arrays.fill(transport.tally, 0);
            for (int beam = 0; beam < beams.size(); beam++) {
                beams.get(beam).forEach(field -> field.emit(share, transport, random, () -> over));
                pointSoFar[beam + 1] = point.mean(transport.tally);
            }
            try {
                addInTurn(batch, transport.tally, pointSoFar);
            } catch (InterruptedException e) {
                return;
            }
        }
    }

    private void addInTurn(int batch, float[] tally, double[] pointSoFar) throws InterruptedException {
        synchronized (lock) {
            while (!over && batches.count() < batch) {
                lock.wait();
            }
            if (!over) {
                batches.add(tally);
                Arrays.setAll(pointSums, beam -> pointSums[beam] + pointSoFar[beam + 1] - pointSoFar[beam]);
                double reached = wantedPercent / batches.noisePercent();
                int count = batches.count();
                done = count == 1
                        ? 0
                        : Math.max(done, Math.min(1, Math.min(reached * reached, (double) count / LEAST_BATCHES)));
                if (count >= mostBatches || (count >= LEAST_BATCHES && reached >= 1)) {
                    over = true;
                }
            }
            lock.notifyAll();
        }
    }
}
