package io.replan.solver;

import io.replan.schedule.Task;
import io.replan.solver.internal.engine.ListBuilder;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.reduce.Reduction;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The best plan that each shop's background search has found, published or not, so that an event does not throw that work
 * away. It is only a start for later searches, so losing it costs nothing else. Any thread may use it.
 */
final class BestKnownPlans {
    /** The plans of the shops that were searched longest ago are forgotten above so many tasks in all. */
    private static final int MOST_TASKS = 200_000;

    private final Map<String, List<Task>> plans = new LinkedHashMap<>();
    private int tasks;

    void remember(String shop, Plan plan) {
        Reduction reduction = Reduction.behind(plan.problem);
        List<Task> listed = Arrays.stream(plan.byStart())
                .mapToObj(t -> reduction.task(plan, t))
                .toList();
        synchronized (this) {
            forget(shop);
            plans.put(shop, listed);
            tasks += listed.size();
            while (tasks > MOST_TASKS) {
                forget(plans.keySet().iterator().next());
            }
        }
    }

    /**
     * The remembered machines and sequences as a plan for the shop as it is now, or null where there are none. Work that
     * has come since goes where the repaired plan has it.
     */
    @Nullable
    Plan recall(String shop, Plan repaired) {
        List<Task> listed;
        synchronized (this) {
            listed = plans.get(shop);
        }
        if (listed == null) {
            return null;
        }
        Problem p = repaired.problem;
        PreviousTimes known = new PreviousTimes(p, PreviousTimes.Index.of(listed));
        double[] keys = new double[p.tasks];
        int[] machine = new int[p.tasks];
        for (int t = 0; t < p.tasks; t++) {
            keys[t] = known.rank[t] == PreviousTimes.NEW ? repaired.start[t] : known.key(t, known.start);
            machine[t] = known.machine[t] == ListBuilder.ANY_MACHINE ? repaired.machine[t] : known.machine[t];
        }
        return ListBuilder.following(p, keys, machine);
    }

    private void forget(String shop) {
        List<Task> gone = plans.remove(shop);
        tasks -= gone == null ? 0 : gone.size();
    }
}
