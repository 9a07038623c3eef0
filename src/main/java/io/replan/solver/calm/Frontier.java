package io.replan.solver.calm;

import io.replan.solver.model.Plan;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The best plan found for each number of moved tasks, leaving out any that a calmer one matches. Any thread may use it. */
final class Frontier {
    private final NavigableMap<Integer, Plan> plans = new TreeMap<>();

    /** Whether a plan with these figures might be kept. */
    synchronized boolean admits(int moved, long violation, long cost) {
        Map.Entry<Integer, Plan> calmer = plans.floorEntry(moved);
        if (calmer == null || violation != calmer.getValue().violation) {
            return calmer == null || violation < calmer.getValue().violation;
        }
        return cost < calmer.getValue().cost || (cost == calmer.getValue().cost && calmer.getKey() == moved);
    }

    synchronized void offer(int moved, Plan plan) {
        Plan same = plans.get(moved);
        if (admits(moved, plan.violation, plan.cost) && (same == null || plan.isBetterThan(same))) {
            plans.put(moved, plan);
            plans.tailMap(moved, false)
                    .values()
                    .removeIf(other -> other.violation > plan.violation
                            || (other.violation == plan.violation && other.cost >= plan.cost));
        }
    }

    synchronized Plan best() {
        return plans.lastEntry().getValue();
    }

    /** The calmest plan that breaks no more than the best does and costs at most {@code limit}, with its moves. */
    synchronized Map.Entry<Integer, Plan> calmest(long limit) {
        long violation = best().violation;
        for (Map.Entry<Integer, Plan> entry : plans.entrySet()) {
            if (entry.getValue().violation == violation && entry.getValue().cost <= limit) {
                return Map.entry(entry.getKey(), entry.getValue());
            }
        }
        return plans.lastEntry();
    }
}
