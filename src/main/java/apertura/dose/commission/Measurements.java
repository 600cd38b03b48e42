package apertura.dose.commission;

import java.util.List;

/**
 * What was measured of one beam.
 *
 * @param energyMv 0 if no file says
 * @param notes what was passed over or assumed, a sentence each
 */
public record Measurements(List<Scan> scans, double energyMv, boolean unflattened, double sadMm, List<String> notes) {}
