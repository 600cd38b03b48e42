package apertura.planning;

import apertura.dose.phantom.PelvisPhantom;
import apertura.io.goals.GoalFiles;
import apertura.model.Aperture;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.DoseMatrix;
import apertura.model.GoalSet;
import apertura.model.Leaf;
import apertura.model.Plan;
import apertura.model.Settings;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Coarse phantoms, built once, and bare beams for tests of shapes. */
final class SmallCases {
    static final Case PELVIS = new PelvisPhantom(9, 12, 12).build();

    static final GoalSet GOALS = goals("""
            PTV70: V70 >= 95%
            PTV70: V78 <= 5%
            PTV56: V56 >= 95%
            Rectum: V50 <= 40%
            Bladder: V50 <= 35%
            Body: Dmax <= 81 Gy
            """);

    private SmallCases() {}

    static GoalSet goals(String text) {
        return GoalFiles.parse(text);
    }

    static GoalSet goalsAnd(String more) {
        return goals(GoalFiles.format(GOALS) + "\n" + more);
    }

    static Settings.Builder settings() {
        return Settings.DEFAULT.toBuilder();
    }

    static Outcome plan(GoalSet goals, Settings.Builder settings) {
        return Planner.plan(new Request(PELVIS, goals, settings.build()), Monitor.NONE);
    }

    /** A grid of 10 mm beamlets with some missing, in shuffled order, and without dose. */
    static Beam holedBeam(Random random, int rows, int columns) {
        List<Beamlet> beamlets = new ArrayList<>();
        for (int r = 0; r < rows; r++) {
            for (int c = 0; c < columns; c++) {
                if (random.nextDouble() < 0.8) {
                    beamlets.add(new Beamlet(10 * c + 5, 10 * r + 5, 10, 10));
                }
            }
        }
        Collections.shuffle(beamlets, random);
        BeamGeometry geometry = new BeamGeometry(new BeamAngle(0, 0), 0, 1000, new Vec3(0, 0, 0), 6);
        return new Beam(
                geometry, beamlets, () -> new DoseMatrix(1, new int[beamlets.size() + 1], new int[0], new float[0]));
    }

    /** The contract's rule, from millimetres alone. */
    static boolean interdigitates(List<Leaf> leaves, double leafWidthMm) {
        for (int i = 1; i < leaves.size(); i++) {
            Leaf a = leaves.get(i - 1);
            Leaf b = leaves.get(i);
            if (b.yMm() - a.yMm() > 1.5 * leafWidthMm || a.leftMm() > b.rightMm() || b.leftMm() > a.rightMm()) {
                return true;
            }
        }
        return false;
    }

    static double areaCm2(List<Leaf> leaves, double leafWidthMm) {
        return leaves.stream()
                .mapToDouble(leaf -> (leaf.rightMm() - leaf.leftMm()) * leafWidthMm / 100)
                .sum();
    }

    static List<Aperture> apertures(Plan plan) {
        return plan.beams().stream().flatMap(beam -> beam.apertures().stream()).toList();
    }
}
