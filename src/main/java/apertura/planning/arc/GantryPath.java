package apertura.planning.arc;

import apertura.delivery.BeamCells;
import apertura.model.BadInputException;
import apertura.model.Beamlet;
import apertura.model.Decimals;
import apertura.model.Machine;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.planning.aperture.CandidateBeams;
import apertura.planning.aperture.MlcRules;
import apertura.planning.problem.PlanningProblem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * The gantry's way: the control points of all arcs in the order of delivery, and what the machine can do between them at
 * one steady gantry speed. That speed fills the time allowed, so any plan within these limits keeps to it.
 */
final class GantryPath {
    /** The usual time limit for a full turn, which leaves a little of two minutes over. */
    private static final double USUAL_SECONDS = 115;

    /** The usual limit is longer where the dose rate could not give this many open fields in it. */
    private static final double OPEN_FIELDS = 2.5;

    private final List<Integer> beams = new ArrayList<>();
    private final List<Double> degrees = new ArrayList<>();
    private final List<Double> boundariesMm;
    private final List<BeamCells> cells;
    private final List<Carriages> carriages = new ArrayList<>();
    private final Machine machine;
    private final double reachMmPerDeg;
    private final double leastPerDeg;
    private final double mostPerDeg;

    GantryPath(PlanningProblem problem) {
        Settings settings = problem.settings();
        CandidateBeams candidates = problem.candidates();
        Machine stated = Objects.requireNonNullElse(settings.machine(), Machine.GENERIC);
        machine = settings.rules().noInterdigitation() ? stated.withoutInterdigitation() : stated;
        double idleDeg = 0;
        for (List<Integer> arc : Sweeps.of(candidates, settings)) {
            for (int k = 0; k < arc.size(); k++) {
                double atDeg = Sweeps.signedDeg(candidates, arc.get(k));
                idleDeg += k == 0 && !beams.isEmpty()
                        ? Math.abs(atDeg - Sweeps.signedDeg(candidates, beams.get(beams.size() - 1)))
                        : 0;
                beams.add(arc.get(k));
                degrees.add(k + 1 == arc.size() ? 0 : Math.abs(Sweeps.signedDeg(candidates, arc.get(k + 1)) - atDeg));
            }
        }
        List<Double> edges = boundaries(candidates);
        // The engine's rows are the machine's pairs, also those between two targets.
        boundariesMm = problem.isComputed()
                ? machine.inMonitorUnits().leafBoundariesMm().stream()
                        .filter(mm -> mm > edges.get(0) - 0.01 && mm < edges.get(edges.size() - 1) + 0.01)
                        .toList()
                : edges;
        cells = beams.stream()
                .map(beam -> new BeamCells(candidates.get(beam).beam(), boundariesMm))
                .toList();
        placeCarriages();
        double weightPerMu = problem.fractions() / problem.muPerWeight(machine);
        Machine.Speeds speeds = machine.speeds();
        double weightPerS = weightPerMu * speeds.doseRateMuPerMin() / 60;
        double idleS = idleDeg / speeds.gantrySpeedDegPerS()
                + speeds.pauseS() * (degrees.stream().filter(d -> d == 0).count() - 1);
        double fastestS = totalDeg() / speeds.gantrySpeedDegPerS();
        Double limitS = settings.get(Setting.MAX_SECONDS);
        if (limitS != null && limitS < idleS + fastestS) {
            throw new BadInputException("the gantry alone needs " + Decimals.fixed(Math.ceil(idleS + fastestS), 0)
                    + " s for these arcs, so the time limit cannot be " + Decimals.plain(limitS)
                    + " s; raise it, or shorten the arcs");
        }
        double seconds = limitS != null
                ? limitS - idleS
                : Math.max(
                        Math.max(fastestS, USUAL_SECONDS * totalDeg() / 360),
                        OPEN_FIELDS * problem.scales().openFieldWeight() / weightPerS);
        double secondsPerDeg = 0.9999 * seconds / totalDeg();
        reachMmPerDeg = speeds.leafSpeedMmPerS() * secondsPerDeg;
        leastPerDeg = weightPerMu * speeds.arcs().minMuPerDeg();
        mostPerDeg =
                Math.min(weightPerS * secondsPerDeg, weightPerMu * speeds.arcs().maxMuPerDeg());
        if (leastPerDeg > mostPerDeg) {
            throw new BadInputException("the machine " + machine.name()
                    + " cannot give its least MU a degree within the time limit; raise the limit");
        }
    }

    private void placeCarriages() {
        Machine.Limits limits = machine.limits();
        boolean fixed = limits.travel().fixedCarriages() && Double.isFinite(limits.maxSpreadMm());
        List<double[]> runsMm = new ArrayList<>();
        for (int k = 0; k < size(); k++) {
            for (int row = 0; fixed && row < rowCount(); row++) {
                runsMm.addAll(cells(k).runsMm(row));
            }
            if (isLast(k)) {
                carriages.addAll(Collections.nCopies(
                        k + 1 - carriages.size(),
                        fixed
                                ? Carriages.around(runsMm, limits.maxSpreadMm() - 2 * LeafLimits.SLACK_MM)
                                : Carriages.FREE));
                runsMm.clear();
            }
        }
    }

    /** Those of the arc that the point belongs to. */
    Carriages carriages(int point) {
        return carriages.get(point);
    }

    /** Of every row that a beam has, with any gap between two as a row of its own. */
    private List<Double> boundaries(CandidateBeams candidates) {
        NavigableSet<Double> edges = new TreeSet<>();
        for (int beam : beams) {
            MlcRules rules = candidates.get(beam);
            for (int row = 0; row < rules.rowCount(); row++) {
                Beamlet cell = rules.beam().beamlets().get(rules.columns(row)[0]);
                for (double mm : new double[] {cell.yMm() - cell.heightMm() / 2, cell.yMm() + cell.heightMm() / 2}) {
                    if (edges.subSet(mm - 2 * Beamlet.TOLERANCE_MM, mm + 2 * Beamlet.TOLERANCE_MM)
                            .isEmpty()) {
                        edges.add(Math.round(mm * 1e4) / 1e4);
                    }
                }
            }
        }
        return List.copyOf(edges);
    }

    int size() {
        return beams.size();
    }

    int rowCount() {
        return boundariesMm.size() - 1;
    }

    List<Double> boundariesMm() {
        return boundariesMm;
    }

    /** The candidate beam at a point. */
    int beam(int point) {
        return beams.get(point);
    }

    BeamCells cells(int point) {
        return cells.get(point);
    }

    Machine machine() {
        return machine;
    }

    /** To the next point; 0 at the end of an arc. */
    double degrees(int point) {
        return degrees.get(point);
    }

    double degrees(int from, int to) {
        double sum = 0;
        for (int k = from; k < to; k++) {
            sum += degrees(k);
        }
        return sum;
    }

    double totalDeg() {
        return degrees(0, size());
    }

    boolean isFirst(int point) {
        return point == 0 || isLast(point - 1);
    }

    boolean isLast(int point) {
        return degrees(point) == 0;
    }

    double reachMmPerDeg() {
        return reachMmPerDeg;
    }

    double leastWeightPerDeg() {
        return leastPerDeg;
    }

    double mostWeightPerDeg() {
        return mostPerDeg;
    }

    /** Points about this far apart, with both ends of every arc. A spacing's points are among those of half of it. */
    int[] every(double spacingDeg) {
        IntStream.Builder points = IntStream.builder();
        for (int first = 0, last = 0; first < size(); first = ++last) {
            while (!isLast(last)) {
                last++;
            }
            double each = degrees(first, last) / (last - first);
            int stride = Math.max(1, Integer.highestOneBit((int) (1.4 * spacingDeg / each)));
            for (int k = first; k < last; k += stride) {
                points.add(k);
            }
            points.add(last);
        }
        return points.build().toArray();
    }

    /** The stretches of a row that an opening at this point may lie in: those that its neighbours' beamlets fill too. */
    List<double[]> runsMm(int point, int row) {
        double farMm = machine.limits().maxRetractionMm();
        List<double[]> common = List.of(new double[] {
            Math.max(-farMm, carriages(point).lowMm()),
            Math.min(farMm, carriages(point).highMm())
        });
        for (int k = isFirst(point) ? point : point - 1; k <= (isLast(point) ? point : point + 1); k++) {
            List<double[]> both = new ArrayList<>();
            for (double[] run : cells(k).runsMm(row)) {
                for (double[] other : common) {
                    if (Math.min(run[1], other[1]) - Math.max(run[0], other[0]) > Beamlet.TOLERANCE_MM) {
                        both.add(new double[] {Math.max(run[0], other[0]), Math.min(run[1], other[1])});
                    }
                }
            }
            both.removeIf(run -> !carriages(point).reach(run));
            common = both;
        }
        return common;
    }
}
