package io.replan.solver.duedate;

import io.replan.solver.model.Budget;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Tries other numbers of jobs for the machines that start after the due date. The paper splits those machines off, by
 * a theorem that does not hold. One job more or less on one of them shifts every level, so the plan is built afresh.
 */
final class Recounting {
    private static final long NANOS_A_MACHINE = 50_000;

    private Recounting() {}

    /** The best plan found, which may be the known one. It stops at a tardiness of {@code enough}. */
    static Queues improve(Presses presses, Queues known, long enough, Budget budget, SplittableRandom random) {
        int[] late = IntStream.range(0, presses.machines)
                .filter(m -> presses.start[m] >= 0)
                .toArray();
        Queues best = known;
        while (late.length > 0 && late.length < presses.machines && best.tardiness() > enough && !budget.spent()) {
            int[] takes = best.count.clone();
            for (int changes = random.nextInt(1, 4); changes > 0; changes--) {
                takes[late[random.nextInt(late.length)]] += random.nextBoolean() ? 1 : -1;
            }
            Queues plan = new Queues(presses, presses.level(takes));
            long hope = plan.tardiness() - plan.omega();
            if (hope < best.tardiness()) {
                SingleMoves.improve(presses, plan, budget);
                new GroupMoves(presses, plan, random.nextLong())
                        .improve(hope, budget.atMost(NANOS_A_MACHINE * presses.machines));
                best = plan.tardiness() <= best.tardiness() ? plan : best;
            }
        }
        return best;
    }
}
