/** Each kind of goal as the optimisers see it, and plans judged against the goals on every voxel. */
@NullMarked
package apertura.planning.goals;

import org.jspecify.annotations.NullMarked;
