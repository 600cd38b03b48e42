package apertura.planning;

/**
 * The default planner. It grows a plan until the goals hold, tries other angles if they do not, sheds what the plan can
 * spare, and then lowers the dose to normal tissue.
 */
final class AutoPlanner {
    private AutoPlanner() {}

    static Outcome plan(Run run) {
        Search search = new Search(run);
        Growth growth = new Growth(run, search);
        // An earlier plan that needs mending is taken to have been as lean as its user wanted.
        Room floor = new Room(1, 1);
        if (search.best() != null && !search.met()) {
            floor = Room.of(search.draft());
            growth.repair();
            if (search.met()) {
                return finish(run, search, growth);
            }
        }
        if (!search.met()) {
            growth.grow();
            growth.restart();
            growth.explore();
            growth.concede();
        }
        if (search.best() != null) {
            Shedding shedding = new Shedding(run, search);
            shedding.angles(
                    Math.max(floor.angles(), run.settings().phi() == null ? 1 : growth.anglesBought() / 2),
                    growth.phi());
            shedding.apertures(floor.apertures());
            shedding.tissueDose();
        }
        return finish(run, search, growth);
    }

    private static Outcome finish(Run run, Search search, Growth growth) {
        Verdict best = search.best();
        if (best == null) {
            throw run.nothingFound();
        }
        String reason;
        if (run.stopRequested()) {
            reason = Run.STOPPED;
        } else if (!search.goesOn()) {
            reason = "the limit of " + run.iterations() + " iterations is reached";
        } else {
            reason = run.meetsGoals(best) ? Run.MET : "no plan that misses less was found within the limits";
        }
        return run.finish(best, reason, growth.phi());
    }
}
