package apertura.planning.sample;

import apertura.Plans;
import apertura.dose.Kernels;
import apertura.dose.PricingMatrix;
import apertura.dose.ReducedMatrix;
import apertura.io.cases.CaseFiles;
import apertura.io.goals.GoalFiles;
import apertura.model.LeafRow;
import apertura.model.Progress;
import apertura.model.Settings;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.threads.Workers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.ejml.data.FMatrixSparseCSC;
import org.ejml.sparse.csc.mult.MatrixVectorMult_FSCC;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** {@code KernelBenchmark CASE GOALS}: one pricing pass over every beam, on one thread and the planner's own rows. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 8, time = 1)
@Fork(2)
public class KernelBenchmark {
    @Param("")
    public String caseFile;

    @Param("")
    public String goalFile;

    private final List<ReducedMatrix> reduced = new ArrayList<>();
    private final List<FMatrixSparseCSC> ejml = new ArrayList<>();
    private final List<PricingMatrix> vector = new ArrayList<>();
    private final List<PricingMatrix> scalar = new ArrayList<>();
    private float[] gradient;

    public static void main(String[] args) throws RunnerException {
        new Runner(new OptionsBuilder()
                        .include(KernelBenchmark.class.getName())
                        .param("caseFile", args[0])
                        .param("goalFile", args[1])
                        .build())
                .run();
    }

    @Setup
    public void reduce() {
        try (Workers workers = new Workers(1)) {
            PlanningProblem problem = Plans.problem(
                    CaseFiles.open(Path.of(caseFile), Progress.NONE),
                    GoalFiles.read(Path.of(goalFile)),
                    Settings.DEFAULT,
                    null,
                    workers);
            for (int b = 0; b < problem.candidates().size(); b++) {
                ReducedMatrix matrix = problem.model().matrix(b);
                List<LeafRow> rows = problem.candidates().get(b).beam().leafRows();
                reduced.add(matrix);
                vector.add(new PricingMatrix(matrix, rows, Kernels.BEST));
                scalar.add(new PricingMatrix(matrix, rows, Kernels.SCALAR));
                FMatrixSparseCSC theirs = new FMatrixSparseCSC(matrix.rowCount(), matrix.columnCount());
                theirs.col_idx = matrix.starts();
                theirs.nz_rows = matrix.rows();
                theirs.nz_values = matrix.values();
                theirs.nz_length = matrix.rows().length;
                ejml.add(theirs);
            }
            Random random = new Random(1);
            gradient = new float[problem.model().rowCount()];
            for (int row = 0; row < gradient.length; row++) {
                gradient[row] = (float) random.nextGaussian();
            }
            System.out.println(gradient.length + " rows, "
                    + ejml.stream().mapToLong(m -> m.nz_length).sum() + " non-zeros");
        }
    }

    @Benchmark
    public void ejmlFloat32(Blackhole sink) {
        for (FMatrixSparseCSC matrix : ejml) {
            float[] prices = new float[matrix.numCols];
            MatrixVectorMult_FSCC.mult(gradient, 0, matrix, prices, 0);
            sink.consume(prices);
        }
    }

    @Benchmark
    public void plainColumns(Blackhole sink) {
        reduced.forEach(matrix -> sink.consume(matrix.price(gradient)));
    }

    @Benchmark
    public void packedScalar(Blackhole sink) {
        scalar.forEach(matrix -> sink.consume(matrix.price(gradient)));
    }

    @Benchmark
    public void packedVector(Blackhole sink) {
        vector.forEach(matrix -> sink.consume(matrix.price(gradient)));
    }
}
