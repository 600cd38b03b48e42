package apertura.planning.run;

import apertura.model.Goal;
import java.util.List;

/** A missed goal and the goals that pull against it, strongest first. With none, the limits or the beams do. */
public record Conflict(Goal missed, List<Goal> opponents) {}
