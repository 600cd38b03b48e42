package apertura.workflow;

import apertura.dose.commission.Commissioning;
import apertura.dose.commission.Measurements;
import apertura.io.beamdata.BeamData;
import apertura.io.files.Faults;
import apertura.io.machine.MachineWriter;
import apertura.io.pdf.CommissionReport;
import apertura.model.BeamQuality;
import apertura.model.Machine;
import apertura.model.Progress;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A beam fitted to measurements, and the machine that holds it.
 *
 * @param notes what the reading of the files passed over or assumed
 */
public record Commission(Commissioning fit, Machine machine, List<String> notes) {
    /**
     * @param base gives the leaves, the limits and any other commissioned beams
     * @param energy with 0 MV, the files must tell it
     * @param gyPerMu null for the usual calibration
     */
    public static Commission of(
            List<Path> files,
            BeamQuality energy,
            Machine base,
            String name,
            @Nullable Double gyPerMu,
            Progress progress) {
        Measurements data = BeamData.read(files, energy.energyMv(), energy.unflattened());
        Commissioning fit = Faults.in(files.get(0), () -> Commissioning.of(data, name, progress));
        return new Commission(fit, fit.machine(base, name, gyPerMu), data.notes());
    }

    public List<String> summary() {
        return fit.summary(machine);
    }

    public void write(Path machineFile, Path report) {
        CommissionReport.write(fit, machine, notes, report);
        MachineWriter.write(machine, machineFile);
    }
}
