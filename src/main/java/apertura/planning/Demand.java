package apertura.planning;

import apertura.model.Goal;
import apertura.model.Structure;

/** A goal with the voxels that it is judged on. One that is not {@code stated} is implied by those that are. */
record Demand(Goal goal, Structure structure, boolean stated) {}
