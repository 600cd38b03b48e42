package apertura.ui.viewmodel;

import apertura.model.GoalSet;
import apertura.model.Settings;

/** What the user asks of the planner. */
public record Inputs(GoalSet goals, Settings settings) {}
