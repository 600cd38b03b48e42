package apertura.planning;

import apertura.model.Goal;
import apertura.model.Structure;

/** A goal with the voxels that it is judged on. */
record Demand(Goal goal, Structure structure) {}
