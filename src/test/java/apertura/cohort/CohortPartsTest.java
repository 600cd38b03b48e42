package apertura.cohort;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import apertura.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class CohortPartsTest {
    @TempDir
    Path temp;

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aPathStaysTextInTheJobScript() throws IOException, InterruptedException {
        Path odd = Files.createDirectory(temp.resolve("it's \"a\" $HOME `id` %j \\ *\nb"));
        String script = SlurmRunner.script(
                List.of("printf", "%s|", "$PWD 'x'"), List.of(new Member("a", temp, temp), new Member("b", temp, odd)));
        ProcessBuilder shell = new ProcessBuilder(
                "sh", Files.writeString(temp.resolve("job.sh"), script).toString());
        shell.environment().put("SLURM_ARRAY_TASK_ID", "1");
        assertEquals(0, shell.start().waitFor());
        assertEquals("$PWD 'x'|" + odd + "|", Files.readString(odd.resolve(Job.LOG)));
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aCaseWhoseNameHoldsALineBreakIsAMember() throws IOException {
        Files.createFile(temp.resolve("b\nc.mat"));
        assertEquals(
                List.of("b\nc"),
                Member.in(temp, temp.resolve("out")).stream().map(Member::name).toList());
    }

    @Test
    void theTighterOfSlurmsLimitsSplitsTheArrays() {
        assertEquals(40, Slurm.largestArray("MaxArraySize            = 40\nSchedulerParameters     = (null)\n"));
        assertEquals(7, Slurm.largestArray("MaxArraySize = 40\nSchedulerParameters = bf_continue,max_array_tasks=7\n"));
        assertThrows(BadInputException.class, () -> Slurm.largestArray("MaxArraySize = 0\n"));
    }

    @Test
    void quartilesAndOutliersAreTukeys() {
        Spread spread = new Spread();
        DoubleStream.of(7, 1, 2, 3, 4, 30).forEach(value -> spread.add("case " + value, value, true));
        assertArrayEquals(new double[] {1, 2.25, 3.5, 6.25, 30}, spread.quartiles());
        assertEquals(List.of(new Spread.Value("case 30.0", 30, true)), spread.outliers());
    }

    @Test
    void aSecondRunWaitsForTheLock() {
        Runnable giveUp = () -> {
            throw new CancellationException();
        };
        try (Lock first = Lock.on(temp, giveUp)) {
            assertThrows(CancellationException.class, () -> Lock.on(temp, giveUp));
        }
        Lock.on(temp, giveUp).close();
    }
}
