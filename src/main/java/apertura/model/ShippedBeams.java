package apertura.model;

import java.util.List;
import java.util.Optional;

/** The beams that come with Apertura. None is the user's machine. Each gives 1 cGy a monitor unit at the peak, with the surface at the isocentre. */
public final class ShippedBeams {
    private static final double LEAF_TRANSMISSION = 0.005;

    public static final MachineBeam SYNERGY_6MV = new MachineBeam(
            BeamModel.SYNERGY_6MV,
            new PhotonSource(
                    new PhotonSource.Spectrum(6.2682, 0.83454, 1.5146),
                    Curve.of(
                            0, 1, 20, 1.0133, 40, 1.0298, 70, 1.0325, 100, 1.0546, 130, 1.0571, 160, 1.0654, 190,
                            1.0678, 210, 1.0734, 230, 0.99977, 245, 0.90667, 255, 0),
                    0.93064,
                    List.of(
                            new PhotonSource.HeadScatter(0.045005, 19.881),
                            new PhotonSource.HeadScatter(0.06309, 59.643)),
                    new BeamModel.Electrons(0.51257, 4.1656, 35.748),
                    0.0018179),
            0.00812,
            LEAF_TRANSMISSION,
            0);

    /**
     * Fitted to the open 10 MV depth doses and phantom scatter factors of an unnamed machine, © 2025 Umeå University, under the MIT licence in
     * assets/licences. They say nothing of the head, so its scatter and the fluence off the axis are the Synergy's, and the source's blur is assumed.
     */
    public static final MachineBeam COMPOSITE_10MV = new MachineBeam(
            new BeamModel(
                    "composite 10 MV (measured depth doses, assumed head)",
                    10,
                    false,
                    1000,
                    List.of(
                            new BeamModel.Component(1.1466, 0.7, 0.14428),
                            new BeamModel.Component(0.13369, 13.003, 0.047971),
                            new BeamModel.Component(0.2452, 40.527, 0.0068716),
                            new BeamModel.Component(1.7583, 103.22, 0.001)),
                    new BeamModel.Depth(0.0035571, 6.5004E-5, 0.71031),
                    new BeamModel.Electrons(0.46338, 11.425, 68.664),
                    BeamModel.SYNERGY_6MV.source(),
                    BeamModel.SYNERGY_6MV.profile()),
            new PhotonSource(
                    new PhotonSource.Spectrum(11.023, 1.549, 2.7941),
                    Curve.of(
                            0, 1, 20, 1.0164, 40, 1.0343, 70, 1.0406, 100, 1.0676, 130, 1.0736, 160, 1.085, 190, 1.0919,
                            210, 1.0982, 230, 1.045, 245, 0.85434, 255, 0),
                    1.2,
                    List.of(
                            new PhotonSource.HeadScatter(0.093654, 47.074),
                            new PhotonSource.HeadScatter(0.016824, 141.22)),
                    new BeamModel.Electrons(0.5092, 7.3248, 63.104),
                    0.0016349),
            0.0088089,
            LEAF_TRANSMISSION,
            0);

    public static final List<MachineBeam> ALL = List.of(SYNERGY_6MV, COMPOSITE_10MV);

    private ShippedBeams() {}

    /** The shipped beam that has this model, with its source. */
    public static Optional<MachineBeam> of(BeamModel model) {
        return ALL.stream().filter(beam -> beam.model().equals(model)).findFirst();
    }
}
