package apertura.planning.goals;

import apertura.model.Plan;

/** A plan, and its dose on every voxel. */
public record JudgedPlan(Plan plan, FullDoseCheck check) {}
