package io.replan.solver.internal.engine;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Plan;
import java.util.function.Consumer;

/** A way to build whole plans from nothing, which gets better the longer it runs. For one thread. */
interface Construction {
    /** Goes on from where its last run ended, until the budget is spent or it has nothing more to try. */
    void run(Budget budget, Consumer<Plan> found);

    /** The best that it has built. */
    Best best();

    /** The best plan of a construction, by violation and then cost. */
    final class Best {
        private long violation = Long.MAX_VALUE;
        private double cost;

        /** Takes note of a plan, and says whether it is the best so far. */
        boolean admit(Plan plan) {
            return admit(plan, 0);
        }

        /** The same where it costs something beside its objective. */
        boolean admit(Plan plan, double extra) {
            double total = (double) plan.cost + extra;
            boolean better = plan.violation != violation ? plan.violation < violation : total < cost;
            violation = better ? plan.violation : violation;
            cost = better ? total : cost;
            return better;
        }

        /** Whether it breaks less, or costs less than a share of the other. */
        boolean beats(Best other, double share) {
            return violation != other.violation ? violation < other.violation : cost < share * other.cost;
        }
    }
}
