package apertura.delivery;

import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Machine;
import java.util.Arrays;

/** What a machine's collimator can form of a case's beamlets. A planner asks this beforehand; {@link Delivery} agrees. */
public final class Reach {
    private final Machine machine;
    private final LeafBank bank;

    public Reach(Case patientCase, Machine machine) {
        this.machine = machine;
        bank = LeafBank.of(machine, patientCase);
    }

    /** Refuses a beam of another energy, or whose rows of beamlets end in the middle of a leaf. */
    public void check(Beam beam) {
        Delivery.energyMv(beam.geometry(), machine);
        for (Beamlet beamlet : beam.beamlets()) {
            double lowMm = beamlet.yMm() - beamlet.heightMm() / 2;
            double highMm = lowMm + beamlet.heightMm();
            if (covers(beamlet) && (bank.boundaryAt(lowMm) < 0 || bank.boundaryAt(highMm) < 0)) {
                throw new BadInputException("the case's beamlets do not fit the leaves of the machine " + machine.name()
                        + ": at " + beam.angle() + " a row runs from y = " + Decimals.plain(LeafBank.tidy(lowMm))
                        + " to "
                        + Decimals.plain(LeafBank.tidy(highMm))
                        + " mm, which are not both leaf boundaries. Compute the beamlets again"
                        + " with rows that end on leaf boundaries (matRad centres a row on y = 0, so its default 5 mm bixels never"
                        + " fit 5 mm leaves, and 10 mm ones do), or plan for the generic machine");
            }
        }
    }

    /** Whether some position of the leaves opens the beamlet. */
    public boolean covers(Beamlet beamlet) {
        return beamlet.yMm() - beamlet.heightMm() / 2 > bank.boundaryMm(0) - Beamlet.TOLERANCE_MM
                && beamlet.yMm() + beamlet.heightMm() / 2 < bank.boundaryMm(bank.pairCount()) + Beamlet.TOLERANCE_MM
                && Math.max(-beamlet.leftMm(), beamlet.rightMm())
                        < machine.limits().maxRetractionMm() + Beamlet.TOLERANCE_MM;
    }

    public Machine.Limits limits() {
        return machine.limits();
    }

    /** Whether the leaves and jaws can open just these beamlets. */
    public boolean forms(Beam beam, int[] open) {
        try {
            Opening.of(Arrays.stream(open).mapToObj(beam.beamlets()::get).toList(), bank, machine.limits())
                    .forEach(opening -> opening.behind(opening.tightestJaws(), 1, 1));
            return true;
        } catch (BadInputException e) {
            return false;
        }
    }
}
