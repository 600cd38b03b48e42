package apertura.dose.phantom;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.io.plan.Fingerprint;
import apertura.model.Beam;
import apertura.model.Case;
import apertura.model.DoseMatrix;
import apertura.model.PatientPosition;
import apertura.model.Vec3;
import java.util.List;
import org.junit.jupiter.api.Test;

class CubePhantomTest {
    @Test
    void aRayGivesTwoOverItsDistanceAlongTheBeamsEyeView() {
        Case cube = new CubePhantom(2, 7).build();
        assertEquals(4096, cube.grid().voxelCount());
        assertEquals(180, cube.beams().size());
        for (Beam beam : List.of(cube.beams().get(0), cube.beams().get(45))) {
            DoseMatrix.Column column = beam.matrix().newColumn();
            double rays = 0;
            for (int j = 0; j < beam.beamlets().size(); j++) {
                for (int i = 0; i < column.read(j).size(); i++) {
                    Vec3 seen = beam.geometry().project(cube.grid().centreMm(column.rows()[i]), PatientPosition.HFS);
                    assertEquals(beam.beamlets().get(j).xMm(), seen.x(), 0.1);
                    assertEquals(beam.beamlets().get(j).yMm(), seen.y(), 0.1);
                    rays += column.values()[i] / (2 / (16 - seen.z() / 10)) / 16;
                }
            }
            assertEquals(100, rays, 1e-3);
        }
    }

    @Test
    void theSeedDecidesTheCaseAndBothSizesShareTheAnatomy() {
        Case small = new CubePhantom(2, 7).build();
        assertEquals(Fingerprint.of(small), Fingerprint.of(new CubePhantom(2, 7).build()));
        assertNotEquals(Fingerprint.of(small), Fingerprint.of(new CubePhantom(2, 8).build()));
        Case large = new CubePhantom(4, 7).build();
        assertEquals(262_144, large.grid().voxelCount());
        assertEquals(27, large.volumeCc(large.structure("Tumour2")), 1e-9);
        assertTrue(large.structure("Tumour2")
                .contains(large.grid()
                        .voxelAt(
                                small.grid().centreMm(small.structure("Tumour2").voxels()[0]))));
    }
}
