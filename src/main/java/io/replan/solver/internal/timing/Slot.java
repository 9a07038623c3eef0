package io.replan.solver.internal.timing;

import io.replan.solver.internal.rules.Team;
import io.replan.solver.model.Problem;
import org.jspecify.annotations.Nullable;

/**
 * The times of a task, or of all the tasks of one load, and what they hold then.
 *
 * @param setup null where there is none
 */
public record Slot(@Nullable Phase setup, Phase work, Team team) {
    static final Slot NEVER = new Slot(null, Phase.NEVER, Team.NONE);

    /** From here it holds its machine. */
    public int begin() {
        return setup == null ? work.start() : setup.start();
    }

    public int setupEnd() {
        return setup == null ? work.start() : setup.end();
    }

    public int setupWork() {
        return setup == null ? 0 : setup.work();
    }

    public int start() {
        return work.start();
    }

    public int end() {
        return work.end();
    }

    boolean fits() {
        return work.end() < Problem.BEYOND;
    }
}
