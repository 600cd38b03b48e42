/** The geometry of structures: contours as volumes, samples and voxels, and new structures made from old ones. */
@NullMarked
package apertura.structures;

import org.jspecify.annotations.NullMarked;
