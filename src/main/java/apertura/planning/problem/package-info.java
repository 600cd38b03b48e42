/** Goals and normal tissue as functions of the dose on a sample of the voxels. */
@NullMarked
package apertura.planning.problem;

import org.jspecify.annotations.NullMarked;
