package io.replan.solver.rigs;

import static io.replan.solver.rigs.Assignment.NONE;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import java.util.SplittableRandom;

/**
 * Anneals towards a plan that ends one tick before the best. A job moves to a machine that suits it, which may pass one
 * of its own on, and so on; the chain ends anywhere, or closes at its first machine. A {@link Tariff} says what it
 * costs. After Yagiura, Ibaraki and Glover, "An ejection chain approach for the generalized assignment problem".
 */
final class EjectionChains {
    private static final int LONGEST = 4;
    private static final int CHAINS_A_ROUND = 200;
    private static final int MOST_PARTNERS = 24;

    /** First temperatures, in typical wastes. Coolings take them in turn: few long jobs need more heat than many. */
    private static final double[] HEATS = {0.3, 0.65};

    private static final double COOLING = 0.25;

    private final Rigs rigs;
    private final Prices prices;
    private final Shortlists shortlists;
    private final Incumbent incumbent;
    private final SplittableRandom random;
    private final Tariff tariff;
    private final boolean limited;

    /** Job {@code i} of a chain leaves machine {@code i} for the next. */
    private final int[] chainJob = new int[LONGEST + 1];

    private final int[] chainMachine = new int[LONGEST + 1];
    private Assignment plan;
    private int[] room;
    private long target;
    private int overrunning;
    private long coolings;

    EjectionChains(Rigs rigs, Prices prices, Shortlists shortlists, Incumbent incumbent, long seed) {
        this.rigs = rigs;
        this.prices = prices;
        this.shortlists = shortlists;
        this.incumbent = incumbent;
        random = new SplittableRandom(seed);
        tariff = new Tariff(prices);
        limited = rigs.problem.traits.taskLimits();
        plan = new Assignment(rigs, rigs.machinesOf(incumbent.best()));
        room = new int[rigs.machines];
        coolings = seed;
    }

    /** One cooling from the best plan, over the whole budget. */
    void anneal(Budget budget) {
        plan = new Assignment(rigs, rigs.machinesOf(incumbent.best()));
        aim(plan.makespan() - 1L);
        double heat = Math.max(shortlists.typicalWaste, 0.5) * HEATS[Math.floorMod(coolings++, HEATS.length)];
        for (double progress = budget.progress(); progress < 1; progress = budget.progress()) {
            Plan best = incumbent.best();
            if (best.violation == 0 && best.cost <= target) {
                aim(best.cost - 1);
            }
            round(heat * Math.pow(COOLING, progress));
            tariff.adapt(plan.end, room);
        }
    }

    private void round(double temperature) {
        for (int chain = 0; chain < CHAINS_A_ROUND; chain++) {
            tryChain(-temperature * Math.log(1 - random.nextDouble()));
            if (overrunning == 0 && target >= rigs.settled) {
                incumbent.offer(rigs.plan(plan.machineOf));
                aim(plan.makespan() - 1L);
                return;
            }
        }
    }

    private void aim(long makespan) {
        target = makespan;
        room = rigs.room(makespan);
        overrunning = 0;
        for (int m = 0; m < rigs.machines; m++) {
            overrunning += plan.end[m] > room[m] ? 1 : 0;
        }
    }

    /** Grows one chain, and makes it as soon as it costs no more than {@code allowance}. */
    private void tryChain(double allowance) {
        int job = firstJob();
        int first = plan.machineOf[job];
        chainMachine[0] = first;
        double relief = change(first, plan.leastEndWith(first, job, NONE));
        double mostGain = fines(first);
        double wasted = 0;
        double middle = 0;
        for (int links = 1; links <= LONGEST; links++) {
            int to = destination(job, links);
            if (to == NONE) {
                return;
            }
            int from = chainMachine[links - 1];
            chainJob[links - 1] = job;
            chainMachine[links] = to;
            if (links > 1) {
                middle += change(from, plan.leastEndWith(from, job, chainJob[links - 2]));
            }
            int limitChange = limited ? plan.limitChange(first, to) : 0;
            double open = relief + middle + change(to, plan.leastEndWith(to, NONE, job));
            if (limitChange < 0 || (limitChange == 0 && open <= allowance && exactChange(links, NONE) <= allowance)) {
                make(links, NONE);
                return;
            }
            wasted += prices.waste(job, to) - prices.waste(job, from);
            mostGain += fines(to);
            if (plan.count[to] == 0 || wasted > allowance + mostGain + 2 * shortlists.typicalWaste) {
                return;
            }
            int closer = closer(links, allowance - middle);
            if (closer != NONE && exactChange(links, closer) <= allowance) {
                make(links, closer);
                return;
            }
            job = plan.queue[to][below(plan.count[to])];
        }
    }

    /** Any job, but more often one of a machine that overruns. */
    private int firstJob() {
        int machine = below(rigs.machines);
        return plan.end[machine] > room[machine] ? plan.queue[machine][below(plan.count[machine])] : below(rigs.jobs);
    }

    /** A machine for the job that is not yet in the chain, the cheaper the likelier; or none. */
    private int destination(int job, int links) {
        int[] list = shortlists.machines[job];
        int bits = random.nextInt();
        int rank = (bits & 15) == 0 ? list.length : Integer.numberOfLeadingZeros(bits);
        if (rank < list.length && list[rank] == plan.machineOf[job]) {
            rank++;
        }
        int[] options = rigs.problem.options[rigs.task[job]];
        int machine = rank < list.length ? list[rank] : options[below(options.length)];
        for (int at = 0; at < links; at++) {
            if (chainMachine[at] == machine) {
                return NONE;
            }
        }
        return machine;
    }

    /** The best job to send from the chain's last machine to its first, if it seems to cost no more than allowed. */
    private int closer(int links, double allowance) {
        int first = chainMachine[0];
        int last = chainMachine[links];
        int count = plan.count[last];
        int from = count > MOST_PARTNERS
                ? Math.max(0, Math.min(count - MOST_PARTNERS, below(count + MOST_PARTNERS) - MOST_PARTNERS))
                : 0;
        int best = NONE;
        double least = allowance;
        for (int at = from; at < Math.min(count, from + MOST_PARTNERS); at++) {
            int job = plan.queue[last][at];
            if (rigs.length[first][job] != Rigs.NEVER) {
                double cost = change(first, plan.leastEndWith(first, chainJob[0], job))
                        + change(last, plan.leastEndWith(last, job, chainJob[links - 1]));
                if (cost <= least) {
                    least = cost;
                    best = job;
                }
            }
        }
        return best;
    }

    private double exactChange(int links, int closer) {
        double sum = 0;
        for (int at = 0; at <= links; at++) {
            int leaving = at < links ? chainJob[at] : closer;
            int coming = at > 0 ? chainJob[at - 1] : closer;
            sum += change(chainMachine[at], plan.endWith(chainMachine[at], leaving, coming));
        }
        return sum;
    }

    private void make(int links, int closer) {
        overrunning -= overrunningInChain(links);
        for (int at = 0; at < links; at++) {
            plan.move(chainJob[at], chainMachine[at + 1]);
        }
        if (closer != NONE) {
            plan.move(closer, chainMachine[0]);
        }
        overrunning += overrunningInChain(links);
    }

    private int overrunningInChain(int links) {
        int count = 0;
        for (int at = 0; at <= links; at++) {
            count += plan.end[chainMachine[at]] > room[chainMachine[at]] ? 1 : 0;
        }
        return count;
    }

    /** What it costs for a machine to end at another time. */
    private double change(int machine, int end) {
        return tariff.change(machine, plan.end[machine], end, room[machine]);
    }

    private double fines(int machine) {
        return tariff.fines(machine, plan.end[machine], room[machine]);
    }

    private int below(int bound) {
        return (int) (((random.nextInt() & 0xFFFFFFFFL) * bound) >>> 32);
    }
}
