package io.replan.solver.duedate;

import io.replan.solver.model.Budget;
import java.util.SplittableRandom;

/**
 * The paper's blocks IV and V: two machines exchange the best group out of a sample of their jobs that are on time.
 * Exchanges that cost nothing are made too, since they gather small reserves into ones that can be used. Now and then
 * any job moves or swaps, which reaches the late ones and the machines that start late.
 */
final class GroupMoves {
    private static final int SAMPLE = 10;
    private static final int TRIES_A_ROUND = 16;

    private final Presses presses;
    private final Queues plan;
    private final SplittableRandom random;
    private final int[] sample = new int[SAMPLE];

    /** By place in the sample: the work that moving it would take from the first machine to the second. */
    private final long[] shift = new long[SAMPLE];

    GroupMoves(Presses presses, Queues plan, long seed) {
        this.presses = presses;
        this.plan = plan;
        random = new SplittableRandom(seed);
    }

    /** Goes on until the tardiness is {@code enough} or the budget is spent. It never rises. */
    void improve(long enough, Budget budget) {
        while (presses.machines > 1 && plan.tardiness() > enough && !budget.spent()) {
            for (int round = 0; round < TRIES_A_ROUND; round++) {
                int one = random.nextInt(presses.machines);
                int other = (one + 1 + random.nextInt(presses.machines - 1)) % presses.machines;
                exchangeGroup(one, other);
                exchangeAny(one, other);
            }
        }
    }

    private void exchangeGroup(int one, int other) {
        if (plan.onTime(one) + plan.onTime(other) == 0 || plan.reserve[one] < 0 || plan.reserve[other] < 0) {
            return;
        }
        int size = draw(other, SAMPLE, -1, draw(one, SAMPLE / 2, 1, 0));
        int best = 0;
        long least = Long.MAX_VALUE;
        long work = 0;
        for (int step = 1; step < 1 << size; step++) {
            int flipped = Integer.numberOfTrailingZeros(step);
            int group = step ^ step >> 1;
            work += (group >> flipped & 1) == 1 ? shift[flipped] : -shift[flipped];
            long cost = plan.costOfAdding(one, -work) + plan.costOfAdding(other, work);
            if (cost < least) {
                least = cost;
                best = group;
            }
        }
        int chosen = 0;
        for (int at = 0; at < size; at++) {
            if ((best >> at & 1) == 1) {
                sample[chosen++] = sample[at];
            }
        }
        plan.tryExchange(one, other, sample, chosen, 0);
    }

    /** Adds different jobs of a machine to the sample, from those on time and the first late one; returns its size. */
    private int draw(int machine, int upTo, int sign, int from) {
        int candidates = Math.min(plan.count[machine], plan.onTime(machine) + 1);
        int size = Math.min(upTo, from + candidates);
        int parts = size - from;
        for (int part = 0; part < parts; part++) {
            int job = plan.queue[machine][random.nextInt(part * candidates / parts, (part + 1) * candidates / parts)];
            sample[from + part] = job;
            shift[from + part] = (long) sign * presses.length[job];
        }
        return size;
    }

    private void exchangeAny(int one, int other) {
        if (plan.count[one] > 0) {
            int fromEnd = random.nextInt(plan.count[one]);
            sample[0] = plan.queue[one][plan.count[one] - 1 - fromEnd];
            int at = plan.count[other] - 1 - fromEnd + random.nextInt(-2, 3);
            boolean swap = at >= 0 && at < plan.count[other] && random.nextBoolean();
            sample[1] = swap ? plan.queue[other][at] : 0;
            plan.tryExchange(one, other, sample, swap ? 2 : 1, 0);
        }
    }
}
