package apertura.dose.phantom;

import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Grid;
import apertura.model.Metric;
import apertura.model.Note;
import apertura.model.Patient;
import apertura.model.PatientPosition;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Sense;
import apertura.model.Structure;
import apertura.model.Unit;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A synthetic prostate patient with two concave targets and evenly spaced coplanar beams. Each beam's matrix is
 * computed when it is first needed.
 */
public record PelvisPhantom(double voxelMm, int angles, double beamletMm) {
    /** The resolution of the sample case. */
    public static final PelvisPhantom SAMPLE = new PelvisPhantom(5, 36, 10);

    private static final Vec3 EXTENT_MM = new Vec3(370, 240, 160);
    private static final double SAD_MM = 1000;

    /** Beamlets reach this far beyond the targets, so that the penumbra can fall outside them. */
    private static final double FIELD_MARGIN_MM = 5;

    public PelvisPhantom {
        if (!(voxelMm >= 1 && voxelMm <= 15)) {
            throw new BadInputException("the voxel size must lie from 1 to 15 mm, not " + Decimals.plain(voxelMm));
        }
        if (angles < 1 || angles > 360) {
            throw new BadInputException("the number of angles must lie from 1 to 360, not " + angles);
        }
        if (!(beamletMm >= 2 && beamletMm <= 30)) {
            throw new BadInputException("the beamlet size must lie from 2 to 30 mm, not " + Decimals.plain(beamletMm));
        }
    }

    /** The goals of the sample case. */
    public static GoalSet goals() {
        return new GoalSet(
                List.of(
                        volume("PTV70", 70, Sense.AT_LEAST, 95),
                        volume("PTV70", 77, Sense.AT_MOST, 2),
                        volume("PTV56", 56, Sense.AT_LEAST, 95),
                        volume("Rectum", 40, Sense.AT_MOST, 30),
                        volume("Rectum", 65, Sense.AT_MOST, 10),
                        volume("Bladder", 40, Sense.AT_MOST, 25),
                        volume("Bladder", 65, Sense.AT_MOST, 5),
                        volume("FemoralHead_L", 30, Sense.AT_MOST, 5),
                        volume("FemoralHead_R", 30, Sense.AT_MOST, 5),
                        new Goal("Body", Metric.Statistic.MAX, Sense.AT_MOST, 79)),
                List.of());
    }

    private static Goal volume(String structure, double doseGy, Sense sense, double percent) {
        return new Goal(structure, new Metric.VolumeAtDose(doseGy, Unit.PERCENT), sense, percent);
    }

    public Case build() {
        Grid grid = grid(voxelMm, voxelMm);
        Structure high = structure("PTV70", Pelvis.HIGH_TARGET, grid);
        Structure low = structure("PTV56", Pelvis.LOW_TARGET, grid);
        Structure body = structure("Body", Pelvis.BODY, grid);
        Ct ct = ct();
        PencilBeam pencil = new PencilBeam(grid, body.voxels(), ct, beamletMm);
        List<Vec3> targetMm = IntStream.concat(IntStream.of(high.voxels()), IntStream.of(low.voxels()))
                .mapToObj(grid::centreMm)
                .toList();
        List<Beam> beams = new ArrayList<>();
        for (int i = 0; i < angles; i++) {
            BeamGeometry geometry =
                    new BeamGeometry(new BeamAngle(360.0 * i / angles, 0), 0, SAD_MM, new Vec3(0, 0, 0), 6);
            List<Beamlet> beamlets = beamlets(geometry, targetMm);
            beams.add(new Beam(geometry, beamlets, () -> pencil.matrix(geometry, beamlets)));
        }
        return new Case(
                "pelvis",
                grid,
                RowMap.identity(grid),
                ct,
                List.of(
                        high,
                        low,
                        structure("Rectum", Pelvis.RECTUM, grid),
                        structure("Bladder", Pelvis.BLADDER, grid),
                        structure("FemoralHead_L", Pelvis.LEFT_FEMORAL_HEAD, grid),
                        structure("FemoralHead_R", Pelvis.LEFT_FEMORAL_HEAD.mirrored(), grid),
                        body),
                beams,
                new Provenance(
                        "phantom",
                        new Patient("Phantom^Pelvis", "SAMPLE", PatientPosition.HFS, "", ""),
                        35,
                        List.of(Note.of("A synthetic pelvis, dosed by a simple pencil beam.")),
                        goals()));
    }

    private static Grid grid(double pixelMm, double sliceMm) {
        int nx = (int) Math.ceil(EXTENT_MM.x() / pixelMm);
        int ny = (int) Math.ceil(EXTENT_MM.y() / pixelMm);
        int nz = (int) Math.ceil(EXTENT_MM.z() / sliceMm);
        return new Grid(
                nx,
                ny,
                nz,
                new Vec3(pixelMm, pixelMm, sliceMm),
                new Vec3((1 - nx) * pixelMm / 2, (1 - ny) * pixelMm / 2, (1 - nz) * sliceMm / 2));
    }

    private static Structure structure(String name, Shape shape, Grid grid) {
        return new Structure(
                name,
                IntStream.range(0, grid.voxelCount())
                        .filter(voxel -> {
                            Vec3 p = grid.centreMm(voxel);
                            return shape.holds(p.x(), p.y(), p.z());
                        })
                        .toArray());
    }

    /** Finer than the dose grid, as a clinic's is, except for the coarse phantoms that are built for speed. */
    private Ct ct() {
        Grid grid = voxelMm > 6 ? grid(voxelMm / 2, voxelMm) : grid(1.25, Math.min(voxelMm, 2.5));
        short[] hu = new short[grid.voxelCount()];
        IntStream.range(0, hu.length).parallel().forEach(voxel -> {
            Vec3 p = grid.centreMm(voxel);
            hu[voxel] = Pelvis.hounsfield(
                    p.x(), p.y(), p.z(), 1.5 * grid.spacingMm().x());
        });
        return new Ct(grid, hu);
    }

    /** In each leaf row, every beamlet from the targets' leftmost point to their rightmost. */
    private List<Beamlet> beamlets(BeamGeometry geometry, List<Vec3> targetMm) {
        Map<Integer, IntSummaryStatistics> rows = new TreeMap<>();
        for (Vec3 point : targetMm) {
            Vec3 seen = geometry.project(point, PatientPosition.HFS);
            for (int row = cell(seen.y() - FIELD_MARGIN_MM); row <= cell(seen.y() + FIELD_MARGIN_MM); row++) {
                IntSummaryStatistics span = rows.computeIfAbsent(row, r -> new IntSummaryStatistics());
                span.accept(cell(seen.x() - FIELD_MARGIN_MM));
                span.accept(cell(seen.x() + FIELD_MARGIN_MM));
            }
        }
        List<Beamlet> beamlets = new ArrayList<>();
        rows.forEach((row, span) -> {
            for (int column = span.getMin(); column <= span.getMax(); column++) {
                beamlets.add(new Beamlet((column + 0.5) * beamletMm, (row + 0.5) * beamletMm, beamletMm, beamletMm));
            }
        });
        return beamlets;
    }

    private int cell(double mm) {
        return (int) Math.floor(mm / beamletMm);
    }
}
