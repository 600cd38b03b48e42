/** Steps that improve a plan's apertures: refitting weights, moving leaves, and checking on every voxel. */
@NullMarked
package apertura.planning.corrective;

import org.jspecify.annotations.NullMarked;
