/** The planning problem on some thousands of voxels, with what a good dose should do outside the goals. */
@NullMarked
package apertura.planning.sample;

import org.jspecify.annotations.NullMarked;
