package apertura.api;

import apertura.dose.Dvh;
import apertura.dose.StructureDose;
import java.util.stream.IntStream;

/** A structure's cumulative DVH, over the part of it whose dose is known. */
public final class DoseVolumeHistogram {
    private final Dvh curve;
    private final double coveredShare;

    DoseVolumeHistogram(StructureDose doses) {
        curve = doses.dvh();
        coveredShare = doses.coveredShare();
    }

    /** The doses, ascending from 0. */
    public double[] doseGy() {
        return IntStream.range(0, curve.size()).mapToDouble(curve::doseGy).toArray();
    }

    /** For each dose, the share of the volume that gets it or more. */
    public double[] volumePercent() {
        return IntStream.range(0, curve.size())
                .mapToDouble(curve::volumePercent)
                .toArray();
    }

    /** The same as volumes. */
    public double[] volumeCc() {
        return IntStream.range(0, curve.size()).mapToDouble(curve::volumeCc).toArray();
    }

    /** The share of the structure whose dose is known, up to 1. */
    public double coveredShare() {
        return coveredShare;
    }
}
