package apertura.io.plan;

import apertura.model.Beam;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.DoseMatrix;
import apertura.model.FormerReading;
import apertura.model.Grid;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/**
 * Tells one case from another by its grid, structures, beams and first matrix. It is the same for a source and the
 * case file imported from it, anonymised or not. It guards against mix-ups, not against forgery.
 */
public final class Fingerprint {
    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
    // Two different checksums give 64 bits at the speed of memory, even in a JVM that has just started.
    private final CRC32 first = new CRC32();
    private final CRC32C second = new CRC32C();

    private Fingerprint() {}

    /** Sixteen hexadecimal digits. Saved plans hold them, so what goes in must never change. */
    public static String of(Case patientCase) {
        // What the user defines comes and goes with the goals, and does not make it another case.
        return of(
                patientCase.grid(),
                patientCase.sourceStructures(),
                patientCase.beams().stream().map(Beam::geometry).toList(),
                patientCase.beams());
    }

    /** Of today's beamlets and matrices on the grid, structures and geometries that the source was once read with. */
    public static FormerReading former(
            Grid grid, List<Structure> structures, List<BeamGeometry> geometries, List<Beam> beams) {
        return new FormerReading(
                of(grid, structures, geometries, beams),
                geometries.stream().map(BeamGeometry::angle).toList());
    }

    private static String of(Grid grid, List<Structure> structures, List<BeamGeometry> geometries, List<Beam> beams) {
        Fingerprint print = new Fingerprint();
        print.add(grid.nx(), grid.ny(), grid.nz());
        print.add(grid.spacingMm());
        print.add(grid.originMm());
        for (Structure structure : structures) {
            print.add(structure.voxels(), structure.size());
        }
        for (int b = 0; b < beams.size(); b++) {
            BeamGeometry g = geometries.get(b);
            print.add(g.angle().gantryDeg(), g.angle().couchDeg(), g.collimatorDeg(), g.sadMm());
            print.add(g.isocenterMm());
            for (Beamlet beamlet : beams.get(b).beamlets()) {
                print.add(beamlet.xMm(), beamlet.yMm(), beamlet.widthMm(), beamlet.heightMm());
            }
        }
        if (!beams.isEmpty()) {
            print.add(beams.get(0).matrix());
        }
        print.flush();
        return HexFormat.of().toHexDigits(print.first.getValue() << 32 | print.second.getValue());
    }

    private void add(Vec3 point) {
        add(point.x(), point.y(), point.z());
    }

    private void add(double... values) {
        if (buffer.remaining() < Double.BYTES * values.length) {
            flush();
        }
        for (double value : values) {
            // Adding zero makes -0.0 and 0.0 one value.
            buffer.putDouble(value + 0.0);
        }
    }

    private void add(int[] values, int count) {
        add(count);
        for (int from = 0; from < count; from += buffer.capacity() / Integer.BYTES) {
            flush();
            int length = Math.min(count - from, buffer.capacity() / Integer.BYTES);
            buffer.asIntBuffer().put(values, from, length);
            buffer.position(length * Integer.BYTES);
        }
    }

    private void add(DoseMatrix matrix) {
        DoseMatrix.Column column = matrix.newColumn();
        for (int j = 0; j < matrix.columnCount(); j++) {
            int count = column.read(j).size();
            add(count);
            for (int from = 0; from < count; from += buffer.capacity() / Float.BYTES) {
                flush();
                int length = Math.min(count - from, buffer.capacity() / Float.BYTES);
                buffer.asFloatBuffer().put(column.values(), from, length);
                buffer.position(length * Float.BYTES);
            }
        }
    }

    private void flush() {
        first.update(buffer.array(), 0, buffer.position());
        second.update(buffer.array(), 0, buffer.position());
        buffer.clear();
    }
}
