package apertura.dose.phantom;

import static apertura.dose.phantom.Shape.at;
import static apertura.dose.phantom.Shape.bar;
import static apertura.dose.phantom.Shape.ellipsoid;

/** A male pelvis in DICOM axes (x left, y posterior, z superior), centred on the isocentre. */
final class Pelvis {
    static final short AIR_HU = -1000;

    static final Shape BODY = trunk().minus(bar(at(0, 121, -100, 17), at(0, 132, 60, 17)));
    static final Shape RECTUM = bar(at(0, 33, -62, 10), at(0, 33, -35, 14), at(1, 39, -5, 17), at(3, 52, 30, 15));
    static final Shape BLADDER = ellipsoid(0, -30, 14, 33, 31, 27);
    static final Shape LEFT_FEMORAL_HEAD = ellipsoid(92, -6, -8, 23, 23, 23);

    private static final Shape PROSTATE = ellipsoid(0, 0, -24, 22, 18, 20);
    private static final Shape VESICLES =
            bar(at(5, 12, -4, 6), at(22, 20, 6, 6)).onBothSides();

    /** The prostate with a margin; the rectum hollows its back. */
    static final Shape HIGH_TARGET = ellipsoid(0, 3, -23, 31, 27, 28).minus(RECTUM.grown(-3));

    /** The seminal vesicles and the nodes of both side walls: a horseshoe around the bladder. */
    static final Shape LOW_TARGET = bar(at(0, 12, 4, 12), at(24, 18, 6, 14), at(43, 6, 20, 13), at(48, -14, 32, 12))
            .plus(bar(at(43, 6, 20, 13), at(40, 20, 38, 12)))
            .onBothSides()
            .minus(RECTUM)
            .minus(HIGH_TARGET);

    private static final Shape FEMUR = LEFT_FEMORAL_HEAD
            .plus(bar(at(92, -6, -8, 15), at(124, 8, -30, 16), at(122, 6, -100, 15)))
            .plus(bar(at(136, 16, -14, 11), at(126, 8, -40, 17)));
    private static final Shape HIP_BONE = ellipsoid(84, -2, 0, 25, 41, 34)
            .plus(bar(at(76, -32, -10, 10), at(40, -52, -22, 8), at(10, -60, -28, 8), at(9, -54, -44, 7)))
            .plus(bar(at(76, 26, -4, 14), at(66, 42, -26, 11), at(62, 40, -54, 14), at(14, -46, -52, 5)))
            .plus(ellipsoid(86, 0, 46, 15, 44, 46))
            .plus(bar(at(84, 26, 40, 11), at(56, 66, 74, 12)))
            .minus(LEFT_FEMORAL_HEAD.grown(3))
            .minus(ellipsoid(112, -12, -16, 26, 30, 26));
    private static final Shape SACRUM =
            bar(at(0, 72, -22, 5), at(0, 82, 10, 8), at(0, 80, 40, 11)).plus(ellipsoid(0, 76, 70, 42, 15, 48));
    private static final Shape BONE = FEMUR.plus(HIP_BONE).onBothSides().plus(SACRUM);

    private static final Shape MUSCLE = ellipsoid(80, 66, -10, 68, 27, 130)
            .plus(ellipsoid(128, 8, 20, 26, 46, 130))
            .plus(ellipsoid(92, -50, 0, 23, 17, 170))
            .plus(ellipsoid(124, -52, -30, 17, 15, 120))
            .plus(ellipsoid(22, -80, 50, 20, 9, 90))
            .plus(ellipsoid(57, 4, -22, 11, 42, 40))
            .plus(ellipsoid(58, -34, -72, 40, 34, 42))
            .plus(bar(at(58, -58, -90, 6), at(58, -52, 0, 6), at(50, -22, 45, 6), at(36, 0, 100, 6)))
            .onBothSides();
    private static final Shape GAS = ellipsoid(2, 38, 6, 8, 6, 15);

    private Pelvis() {}

    /** A rounded slab that narrows towards the waist. */
    private static Shape trunk() {
        return (x, y, z) -> {
            double u = x / (172 - 0.08 * z);
            double v = (y - 4) / 106;
            double ellipse = u * u + v * v;
            double box = Math.sqrt(u * u * u * u + v * v * v * v);
            return (Math.sqrt(0.55 * ellipse + 0.45 * box) - 1) * 106;
        };
    }

    /** Each tissue fades into what lies behind it over a pixel, as a scanner's partial volumes do. */
    static short hounsfield(double x, double y, double z, double pixelMm) {
        double skin = BODY.distance(x, y, z);
        if (skin > pixelMm) {
            return AIR_HU;
        }
        double hu = over(20, -95, skin + 2, pixelMm);
        hu = over(hu, 50, MUSCLE.distance(x, y, z), pixelMm);
        hu = over(hu, 38, Math.min(PROSTATE.distance(x, y, z), VESICLES.distance(x, y, z)), pixelMm);
        double bladder = BLADDER.distance(x, y, z);
        hu = over(over(hu, 40, bladder, pixelMm), 5, bladder + 3, pixelMm);
        double rectum = RECTUM.distance(x, y, z);
        hu = over(over(hu, 42, rectum, pixelMm), -15, rectum + 4, pixelMm);
        hu = over(hu, -700, GAS.distance(x, y, z), pixelMm);
        double bone = BONE.distance(x, y, z);
        hu = over(over(hu, 650, bone, pixelMm), 140, bone + 2.5, pixelMm);
        return (short) Math.round(over(AIR_HU, hu, skin, pixelMm));
    }

    private static double over(double behindHu, double tissueHu, double distance, double pixelMm) {
        return behindHu + (tissueHu - behindHu) * Math.max(0, Math.min(1, 0.5 - distance / pixelMm));
    }
}
