package io.replan.solver.model;

import io.replan.solver.internal.rules.Feature;
import java.util.Set;

/** A way to improve a plan or its bound. It keeps no state between calls, and any thread may call it. */
public interface Solver {

    /** The name in {@code policy.solver} and in schedules. */
    String name();

    /** The plant rules that it can plan with. It is not asked about a problem that has any other. */
    default Set<Feature> supports() {
        return Set.of();
    }

    /** Quick: about one pass over the tasks. */
    Fit fit(Problem problem);

    /**
     * Starts from {@code incumbent.best()}, whose problem has tasks and fits. Offers better plans as it goes, and proves
     * what it can. Returns when the budget is spent, or earlier if it has nothing more to give. The caller's budget ends
     * by itself once the incumbent is optimal.
     */
    void solve(Incumbent incumbent, Budget budget, long seed);
}
