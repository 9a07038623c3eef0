package io.replan.solver;

import io.replan.schedule.Delays;
import io.replan.schedule.OrderOutcome;
import io.replan.schedule.Schedule;
import io.replan.schedule.Score;
import io.replan.schedule.Verifier;
import io.replan.shop.Shop;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Lanes;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;

/** What follows a search: verifying the schedule and saying why orders are late, and the time to keep back for that. */
final class Closing {
    /** For each task, until a closing has been timed. */
    private static final long FIRST_NANOS_A_TASK = 6000;

    /** A smaller schedule says little about the time for each task, and is not worth a second thread. */
    private static final int MANY_TASKS = 150;

    /** The search keeps at least the rest of what is left. */
    private static final double LARGEST_SHARE = 0.65;

    /** It falls as Java compiles the code, and rises on a busy machine. */
    private volatile long nanosATask = FIRST_NANOS_A_TASK;

    /** The part of a budget that leaves time to close a schedule of so many tasks. */
    Budget before(Budget budget, long tasks) {
        long left = budget.nanosLeft();
        long each = budget.repeatable() ? FIRST_NANOS_A_TASK : nanosATask;
        return budget.atMost(left - Math.min((long) (LARGEST_SHARE * left), each * tasks));
    }

    /** Notes how long it took from a search's end to its schedule. */
    void took(long nanos, long tasks) {
        if (tasks >= MANY_TASKS) {
            long known = nanosATask;
            nanosATask = (2 * known + Math.min(nanos / tasks, 2 * known)) / 3;
        }
    }

    /**
     * Throws where the draft is not valid.
     *
     * @param proved all that is blocked fits in no plan; no other schedule is optimal
     */
    static Schedule verified(Shop shop, Schedule drafted, boolean proved, Budget budget) {
        Score score = drafted.objective();
        Schedule schedule =
                proved ? drafted : drafted.scored(new Score(score.name(), score.value(), score.lowerBound(), false));
        if (budget.threads() == 1 || schedule.tasks().size() < MANY_TASKS) {
            verify(shop, schedule);
            return schedule.withOrders(Delays.explain(shop, schedule));
        }
        AtomicReference<List<OrderOutcome>> explained = new AtomicReference<>(schedule.orders());
        Lanes.run(budget.withThreads(2), (lane, unused) -> {
            if (lane == 0) {
                verify(shop, schedule);
            } else {
                explained.set(Delays.explain(shop, schedule));
            }
        });
        return schedule.withOrders(Objects.requireNonNull(explained.get()));
    }

    private static void verify(Shop shop, Schedule schedule) {
        List<String> faults = Verifier.faults(shop, schedule);
        if (!faults.isEmpty()) {
            throw new IllegalStateException("the plan of " + schedule.solver().name() + " is not valid: "
                    + faults.subList(0, Math.min(5, faults.size())));
        }
    }
}
