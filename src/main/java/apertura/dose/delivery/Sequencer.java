package apertura.dose.delivery;

import apertura.model.Aperture;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.Decimals;
import apertura.model.Machine;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns a plan's beams into a machine's segments, or refuses with the aperture and the rule. */
record Sequencer(Machine machine, LeafBank bank, double muPerWeight, int fractions) {
    /** In the order of delivery. An aperture that opens nothing gives no dose and is left out. */
    List<Segment> segments(Beam beam, List<Aperture> apertures) {
        Map<Integer, Opening> openings = new LinkedHashMap<>();
        Jaws fixed = null;
        for (int a = 0; a < apertures.size(); a++) {
            int[] open = beam.openBeamlets(apertures.get(a));
            if (open.length == 0) {
                continue;
            }
            try {
                Opening opening = new Opening(beam, open, bank, machine.limits());
                checkMu(mu(apertures.get(a)));
                openings.put(a, opening);
                fixed = fixed == null ? opening.extent() : fixed.around(opening.extent());
            } catch (BadInputException e) {
                throw refusal(e, beam, a);
            }
        }
        // Not every system accepts jaws that move within a beam, so they do only where closed leaves need them to.
        try {
            return Route.through(parked(beam, apertures, openings, fixed));
        } catch (BadInputException e) {
            if (!machine.limits().jawTracking()) {
                throw e;
            }
            return Route.through(parked(beam, apertures, openings, null));
        }
    }

    private List<Segment> parked(
            Beam beam, List<Aperture> apertures, Map<Integer, Opening> openings, @Nullable Jaws fixed) {
        List<Segment> segments = new ArrayList<>();
        for (Map.Entry<Integer, Opening> entry : openings.entrySet()) {
            Aperture aperture = apertures.get(entry.getKey());
            Jaws jaws = fixed == null ? entry.getValue().extent() : fixed;
            try {
                segments.add(entry.getValue().behind(jaws, entry.getKey() + 1, aperture.weight(), mu(aperture)));
            } catch (BadInputException e) {
                throw refusal(e, beam, entry.getKey());
            }
        }
        return segments;
    }

    private double mu(Aperture aperture) {
        return aperture.weight() * muPerWeight / fractions;
    }

    private void checkMu(double mu) {
        double leastMu = machine.limits().minMu();
        if (mu < leastMu * (1 - 1e-9)) {
            throw new BadInputException("it has " + Decimals.fixed(mu, 3) + " MU a fraction, but minMu is "
                    + Decimals.plain(leastMu) + "; plan again with a least weight of "
                    + Decimals.plain(leastMu * fractions / muPerWeight));
        }
    }

    private BadInputException refusal(BadInputException rule, Beam beam, int aperture) {
        return rule.in(
                "the machine " + machine.name() + " cannot deliver aperture " + (aperture + 1) + " at " + beam.angle());
    }
}
