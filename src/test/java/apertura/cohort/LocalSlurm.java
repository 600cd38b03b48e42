package apertura.cohort;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;

/** A real Slurm of one node on the loopback address, in a folder. It needs root and Debian's Slurm packages. */
public final class LocalSlurm implements AutoCloseable {
    private final Path home;
    private final List<Process> daemons = new ArrayList<>();

    /** Arrays may have two tasks. Skips the calling test where Slurm cannot start. */
    public LocalSlurm(Path home) throws IOException, InterruptedException {
        this.home = home;
        assumeTrue(System.getProperty("user.name").equals("root"), "Slurm's daemons need root");
        for (String program :
                List.of("/usr/sbin/munged", "/usr/sbin/slurmctld", "/usr/sbin/slurmd", "/usr/bin/sbatch")) {
            assumeTrue(Files.isExecutable(Path.of(program)), program + " is not installed");
        }
        byte[] key = new byte[256];
        new SecureRandom().nextBytes(key);
        Files.setPosixFilePermissions(
                Files.write(home.resolve("key"), key), PosixFilePermissions.fromString("r--------"));
        Files.writeString(home.resolve("slurm.conf"), configuration());
        daemons.add(logged(
                "/usr/sbin/munged",
                "--foreground",
                "--force",
                "--socket=" + home + "/socket",
                "--key-file=" + home + "/key",
                "--pid-file=" + home + "/munged.pid",
                "--seed-file=" + home + "/seed"));
        for (int i = 0; i < 50 && !Files.exists(home.resolve("socket")); i++) {
            Thread.sleep(100);
        }
        daemons.add(logged("/usr/sbin/slurmctld", "-D"));
        daemons.add(logged("/usr/sbin/slurmd", "-D", "-N", "localhost"));
        for (int i = 0; i < 100 && daemons.stream().allMatch(Process::isAlive); i++) {
            if (output("sinfo", "--noheader", "--format=%t").equals("idle")) {
                return;
            }
            Thread.sleep(200);
        }
        close();
        assumeTrue(false, "Slurm did not start: " + Files.readString(home.resolve("log")));
    }

    private String configuration() throws IOException {
        try (ServerSocket first = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                ServerSocket second = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return String.join(
                    "\n",
                    "ClusterName=test",
                    "MaxArraySize=2",
                    "SchedulerParameters=batch_sched_delay=0,sched_interval=1",
                    "SlurmctldHost=localhost(127.0.0.1)",
                    "CommunicationParameters=NoInAddrAny,NoCtldInAddrAny",
                    "SlurmctldPort=" + first.getLocalPort(),
                    "SlurmdPort=" + second.getLocalPort(),
                    "AuthInfo=socket=" + home + "/socket",
                    "ProctrackType=proctrack/linuxproc",
                    "TaskPlugin=task/none",
                    "SelectType=select/cons_tres",
                    "SelectTypeParameters=CR_CPU",
                    "SlurmdParameters=config_overrides",
                    "StateSaveLocation=" + Files.createDirectory(home.resolve("state")),
                    "SlurmdSpoolDir=" + Files.createDirectory(home.resolve("spool")),
                    "SlurmctldPidFile=" + home + "/slurmctld.pid",
                    "SlurmdPidFile=" + home + "/slurmd.pid",
                    "NodeName=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=20000",
                    "PartitionName=short Nodes=localhost State=UP",
                    "");
        }
    }

    /** A command that talks to this Slurm. */
    public ProcessBuilder command(List<String> words) {
        ProcessBuilder builder = new ProcessBuilder(words).redirectErrorStream(true);
        builder.environment().put("SLURM_CONF", home.resolve("slurm.conf").toString());
        return builder;
    }

    private Process logged(String... words) throws IOException {
        return command(List.of(words))
                .redirectOutput(
                        ProcessBuilder.Redirect.appendTo(home.resolve("log").toFile()))
                .start();
    }

    public String output(String... words) throws IOException {
        return new String(command(List.of(words)).start().getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .strip();
    }

    @Override
    public void close() {
        daemons.forEach(daemon -> daemon.destroyForcibly().onExit().join());
    }
}
