package apertura.model;

import java.util.List;
import java.util.Optional;

/** The beams that come with Apertura. None is the user's machine. Each gives 1 cGy a monitor unit at the peak, with the surface at the isocentre. */
public final class ShippedBeams {
    private static final double LEAF_TRANSMISSION = 0.005;

    public static final MachineBeam SYNERGY_6MV = new MachineBeam(
            BeamModel.SYNERGY_6MV,
            new PhotonSource(
                    new PhotonSource.Spectrum(6.3096, 0.89198, 1.5842),
                    Curve.of(
                            0, 1, 20, 1.0136, 40, 1.0299, 70, 1.0326, 100, 1.0546, 130, 1.057, 160, 1.0652, 190, 1.0674,
                            210, 1.0728, 230, 0.99945, 245, 0.90588, 255, 0),
                    1.0652,
                    List.of(
                            new PhotonSource.HeadScatter(0.045032, 20.033),
                            new PhotonSource.HeadScatter(0.063054, 60.099)),
                    new BeamModel.Electrons(0.50714, 4.2807, 32.718),
                    0.0018193),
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
                    new PhotonSource.Spectrum(10.969, 1.639, 2.9746),
                    Curve.of(
                            0, 1, 20, 1.0167, 40, 1.0345, 70, 1.0409, 100, 1.0678, 130, 1.0739, 160, 1.0852, 190,
                            1.0922, 210, 1.0987, 230, 1.0453, 245, 0.85465, 255, 0),
                    1.2,
                    List.of(
                            new PhotonSource.HeadScatter(0.093767, 47.036),
                            new PhotonSource.HeadScatter(0.017203, 141.11)),
                    new BeamModel.Electrons(0.52079, 7.2929, 61.867),
                    0.0016373),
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
