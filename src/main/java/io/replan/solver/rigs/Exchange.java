package io.replan.solver.rigs;

import static io.replan.solver.rigs.Assignment.NONE;

import io.replan.solver.model.Budget;

/** The paper's algorithm A_C: takes work off the machine that ends last, first by moves and then by swaps. */
final class Exchange {
    private final Rigs rigs;
    private final Assignment plan;
    private final Budget budget;

    private Exchange(Rigs rigs, Assignment plan, Budget budget) {
        this.rigs = rigs;
        this.plan = plan;
        this.budget = budget;
    }

    /** Goes on until neither stage helps. No step takes a machine further outside its limits. */
    static void improve(Rigs rigs, Assignment plan, Budget budget) {
        Exchange exchange = new Exchange(rigs, plan, budget);
        boolean improved = true;
        while (improved && !budget.spent()) {
            int last = plan.lastMachine();
            int[] room = rigs.room(rigs.moment(last, plan.end[last]) - 1L);
            improved = exchange.moveFrom(last, room) || exchange.swapFrom(last, room);
        }
    }

    /** Of the moves after which both machines end before the last does now, the one that adds least work. */
    private boolean moveFrom(int last, int[] room) {
        int bestJob = NONE;
        int bestMachine = NONE;
        int leastAdded = Integer.MAX_VALUE;
        for (int m = 0; m < rigs.machines; m++) {
            if (m == last || plan.limitChange(last, m) > 0) {
                continue;
            }
            for (int at = 0; at < plan.count[last]; at++) {
                int job = plan.queue[last][at];
                int added = rigs.length[m][job] - rigs.length[last][job];
                if (added < leastAdded && helps(last, job, m, NONE, room)) {
                    leastAdded = added;
                    bestJob = job;
                    bestMachine = m;
                }
            }
        }
        if (bestJob != NONE) {
            plan.move(bestJob, bestMachine);
        }
        return bestJob != NONE;
    }

    private boolean swapFrom(int last, int[] room) {
        for (int at = 0; at < plan.count[last] && !budget.spent(); at++) {
            int job = plan.queue[last][at];
            int partner = NONE;
            long leastAdded = Long.MAX_VALUE;
            for (int other = 0; other < rigs.jobs; other++) {
                int m = plan.machineOf[other];
                long added = (long) rigs.length[m][job] - rigs.length[m][other] + rigs.length[last][other];
                if (m != last && added < leastAdded && helps(last, job, m, other, room)) {
                    leastAdded = added;
                    partner = other;
                }
            }
            if (partner != NONE) {
                plan.move(job, plan.machineOf[partner]);
                plan.move(partner, last);
                return true;
            }
        }
        return false;
    }

    private boolean helps(int last, int job, int machine, int other, int[] room) {
        return rigs.length[machine][job] != Rigs.NEVER
                && (other == NONE || rigs.length[last][other] != Rigs.NEVER)
                && plan.leastEndWith(machine, other, job) <= room[machine]
                && plan.leastEndWith(last, job, other) < plan.end[last]
                && plan.endWith(machine, other, job) <= room[machine]
                && plan.endWith(last, job, other) < plan.end[last];
    }
}
