package apertura.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each method and technique gives the plan file that is kept for it, byte for byte, so that moving code cannot change a
 * plan unseen. A change that is meant to alter plans renews them with {@code -Drenew=true}.
 */
class ReferencePlansTest {
    private static final Path KEPT = Path.of(System.getProperty("apertura.home"), "src/test/resources/reference-plans");

    @TempDir
    static Path temp;

    @BeforeAll
    static void writeThePhantom() throws IOException {
        assumeTrue(System.getProperty("os.arch").equals("amd64"), "other processors round sums in another order");
        Commands.run(
                0,
                "phantom",
                "--voxel",
                10,
                "--angles",
                12,
                "-o",
                temp.resolve("matrices"),
                "--goals",
                temp.resolve("goals.txt"));
        Commands.run(0, "phantom", "--voxel", 10, "--angles", 1, "--dicom", "-o", temp.resolve("ct"));
        Commands.run(0, "phantom", "--voxel", 12, "--angles", 90, "-o", temp.resolve("dense"));
        Files.writeString(temp.resolve("shifts.txt"), "3 0 0\n2 -1 1\n");
    }

    @ParameterizedTest
    @CsvSource({
        "auto, plan, matrices, ''",
        "lean, plan, matrices, --lean",
        "rules, plan, matrices, --no-interdigitation --min-area 4 --max-angles 5 --max-apertures 20",
        "shift, plan, matrices, --shift 3 --max-apertures 20",
        "lcg, plan, matrices, --method lcg --iterations 30",
        "coexdurcg, plan, matrices, --method coexdurcg --iterations 30",
        "dncg, plan, matrices, --method dncg --iterations 30",
        "lcg+dncg, plan, matrices, --method lcg+dncg --iterations 30",
        "coexcg, plan, matrices, --method coexcg --iterations 30",
        "mlcg, plan, matrices, --method mlcg --iterations 30",
        "ipp-lcg, plan, matrices, --method ipp-lcg --iterations 30",
        "arc, plan, dense, --arc --arc-from 300 --arc-to 60",
        "ct, plan, ct, --max-angles 5 --max-apertures 15 --machine mlc160",
        "ct-arc, plan, ct, --arc --arc-from 320 --arc-to 40",
        "spared, spare, matrices, auto.json --more Rectum",
        "reweighted, reweight, matrices, lcg.json",
        "ct-reweighted, reweight, ct, ct.json",
        "refitted, reweight, matrices, lean.json --shift 2",
        "adapted, adapt, matrices, lean.json --delivered shifts.txt"
    })
    void thePlanIsTheOneThatIsKept(String name, String command, String patient, String options) throws IOException {
        Path made = temp.resolve(name + ".json");
        List<Object> words = new ArrayList<>(List.of(command, temp.resolve(patient)));
        for (String word : options.isEmpty() ? new String[0] : options.split(" ")) {
            words.add(word.endsWith(".json") ? KEPT.resolve(word) : word.endsWith(".txt") ? temp.resolve(word) : word);
        }
        words.addAll(List.of("--goals", temp.resolve("goals.txt"), "-o", made));
        Commands.run(0, words.toArray());
        Path kept = KEPT.resolve(name + ".json");
        if (Boolean.getBoolean("renew")) {
            Files.copy(made, kept, StandardCopyOption.REPLACE_EXISTING);
        }
        assertEquals(-1, Files.mismatch(kept, made), "the first byte that differs in " + name + ".json");
    }
}
