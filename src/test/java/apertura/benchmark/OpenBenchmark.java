package apertura.benchmark;

import apertura.io.cases.CaseFiles;
import apertura.io.plan.Fingerprint;
import apertura.model.Case;
import apertura.model.Progress;
import java.nio.file.Path;

/** Times opening the case named by the argument, and its fingerprint, from a cold JVM. */
public final class OpenBenchmark {
    private OpenBenchmark() {}

    public static void main(String[] args) {
        long start = System.nanoTime();
        Case patientCase = CaseFiles.open(Path.of(args[0]), Progress.NONE);
        long opened = System.nanoTime();
        String fingerprint = Fingerprint.of(patientCase);
        System.out.println("open " + (opened - start) / 1_000_000 + " ms, fingerprint " + fingerprint + " "
                + (System.nanoTime() - opened) / 1_000_000 + " ms");
    }
}
