package io.replan.solver.resources;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Plan;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds a plan that ends by a deadline, or shows that there is none. It goes forward in time, depth first, and keeps only
 * its path. Whenever work ends, the operations that are ready are the conflict set, and it branches on which of them
 * start. For one thread.
 *
 * <p>A task that could have started a moment earlier does not start now. That is sound beside {@link Refuted} because a
 * choice is always tried before its subsets, so the plan with the earlier start has been refuted already.
 */
final class DeadlineSearch {
    /** How a search ended. */
    enum Outcome {
        FOUND,
        REFUTED,
        STOPPED
    }

    private static final int CHOICES = 256;
    private static final int STEPS_A_QUESTION = 2000;
    private static final int STEPS_BEFORE_PRICING = 3000;

    private final CoverProgram program;
    private final Network net;
    private final int words;
    private final Slack slack;
    private final Refuted refuted;
    private final Moment[] path;
    private final int[] end;
    private final int[] left;
    private final int[] shares;
    private final long instant;
    private Budget budget = Budget.ofSteps(0);
    private int deadline;
    private long steps;
    private long nextQuestion;

    /** The search is leaving all depths from this one on: they are refuted, or with -1 it has ended. */
    private int leaving;

    private Outcome outcome = Outcome.STOPPED;

    /** One time at which tasks may start. */
    private final class Moment {
        int time;

        /** The last of the network's times that has come, and the first end or such time that is still to come. */
        int period;

        int nextEvent;
        long begun;
        long running;
        long ready;

        int measure;
        long enteredAt;
        boolean priced;
        int count;
        final long[] choice = new long[CHOICES];
        final long[] passedOver = new long[CHOICES];
        final int[] until = new int[CHOICES];
        final long[] ranking = new long[CHOICES];
        final long[] room = new long[(net.tasks + 1) * words];
    }

    DeadlineSearch(Network net, int latest) {
        this.net = net;
        words = net.packing.words;
        path = new Moment[net.tasks + net.times.length + 2];
        Arrays.setAll(path, depth -> new Moment());
        program = new CoverProgram(net);
        slack = new Slack(net, path.length, latest);
        refuted = new Refuted(net);
        end = new int[net.tasks];
        left = new int[net.tasks];
        shares = new int[net.tasks];
        instant = IntStream.range(0, net.tasks)
                .filter(t -> net.duration[t] == 0)
                .mapToLong(t -> 1L << t)
                .sum();
    }

    /** The bound from the linear program for all the work, or 0. */
    long firstBound(Budget time) {
        if (!program.price(net.duration, 0, shares, slack.whole, time)) {
            return 0;
        }
        slack.add(shares, true);
        long work = IntStream.range(0, net.tasks)
                .mapToLong(t -> (long) shares[t] * net.duration[t])
                .sum();
        return (work + slack.whole - 1) / slack.whole;
    }

    /** What it has refuted stays known to later calls. */
    Outcome search(int by, Budget time) {
        deadline = by;
        budget = time;
        leaving = Integer.MAX_VALUE;
        outcome = Outcome.REFUTED;
        if (slack.setAll(deadline, net.duration)) {
            visit(0, 0, 0, 0, 0);
        }
        return outcome;
    }

    /** After {@link Outcome#FOUND}. */
    Plan plan() {
        return net.plan(end, deadline);
    }

    private void visit(int depth, int time, long begun, long wasRunning, long barred) {
        Moment now = path[depth];
        now.time = time;
        now.begun = begun;

        if (refuted.covers(begun, time, end, deadline) || !arrive(depth, wasRunning)) {
            return;
        }
        if (now.begun == net.all) {
            outcome = Outcome.FOUND;
            leaving = -1;
            return;
        }
        now.enteredAt = steps;
        now.priced = false;
        now.count = 0;
        now.measure = slack.tightest(depth);
        int weight = 0;
        for (long rest = now.running; rest != 0; rest &= rest - 1) {
            weight += slack.share(Long.numberOfTrailingZeros(rest), now.measure);
        }
        choose(depth, now.ready & ~barred, 0, now.nextEvent, weight);
        descend(depth);
        if (leaving >= 0) {
            refuted.add(begun, now.running, time, end, deadline);
            leaving = leaving >= depth ? Integer.MAX_VALUE : leaving;
        }
    }

    /** Works out what runs and what is ready; false where the deadline is lost. */
    private boolean arrive(int depth, long wasRunning) {
        Moment now = path[depth];
        now.period = depth == 0 ? 0 : path[depth - 1].period;
        while (now.period + 1 < net.times.length && net.times[now.period + 1] <= now.time) {
            now.period++;
        }
        now.nextEvent = now.period + 1 < net.times.length ? net.times[now.period + 1] : Integer.MAX_VALUE;
        System.arraycopy(net.free, now.period * words, now.room, 0, words);
        now.running = 0;
        for (long rest = wasRunning; rest != 0; rest &= rest - 1) {
            int t = Long.numberOfTrailingZeros(rest);
            if (end[t] > now.time) {
                now.running |= 1L << t;
                now.nextEvent = Math.min(now.nextEvent, end[t]);
                net.take(t, now.room, 0, 0);
            }
        }
        now.ready = 0;
        for (long rest = net.all & ~now.begun; rest != 0; rest &= rest - 1) {
            int t = Long.numberOfTrailingZeros(rest);
            if ((net.before[t] & (now.running | ~now.begun)) == 0 && net.release[t] <= now.time) {
                if (now.time + net.reach[t] > deadline) {
                    return false;
                } else if ((instant >>> t & 1) == 0) {
                    now.ready |= 1L << t;
                } else {
                    end[t] = now.time;
                    now.begun |= 1L << t;
                    return arrive(depth, wasRunning);
                }
            }
        }
        return true;
    }

    /** Lists the sets of open tasks that fit, each before its subsets. */
    private void choose(int depth, long open, long chosen, int until, int weight) {
        Moment now = path[depth];
        int at = Long.bitCount(chosen) * words;
        for (long rest = open; rest != 0 && leaving > depth; rest &= rest - 1) {
            int t = Long.numberOfTrailingZeros(rest);
            if (net.fits(t, now.room, at) && fitsHolds(now, chosen | 1L << t)) {
                net.take(t, now.room, at, at + words);
                int ends = Math.min(until, now.time + net.duration[t]);
                choose(depth, rest & (rest - 1), chosen | 1L << t, ends, weight + slack.share(t, now.measure));
            }
        }
        if (++steps >= nextQuestion) {
            nextQuestion = steps + STEPS_A_QUESTION;
            if (leaving >= 0 && budget.spent()) {
                outcome = Outcome.STOPPED;
                leaving = -1;
            }
        }
        if (leaving > depth
                && until <= deadline
                && (until - now.time) * (slack.whole - weight) <= slack.spare(depth, now.measure)) {
            list(depth, chosen, until, weight);
        }
    }

    private void list(int depth, long chosen, int until, int weight) {
        Moment now = path[depth];
        int at = Long.bitCount(chosen) * words;
        long passedOver = 0;
        for (long rest = now.ready & ~chosen; rest != 0; rest &= rest - 1) {
            int t = Long.numberOfTrailingZeros(rest);
            if (until + net.reach[t] > deadline) {
                return;
            } else if (net.fits(t, now.room, at)) {
                if (now.time + net.duration[t] <= until) {
                    // It conflicts with nothing, so there is no point in its waiting.
                    return;
                }
                passedOver |= 1L << t;
            }
        }
        now.choice[now.count] = chosen;
        now.passedOver[now.count] = passedOver;
        now.until[now.count] = until;
        now.ranking[now.count] = (long) -weight << Integer.SIZE | now.count;
        if (++now.count == CHOICES) {
            descend(depth);
        }
    }

    /** Whether these tasks can start now and run to their ends, though work that is already decided comes later. */
    private boolean fitsHolds(Moment now, long starting) {
        if (net.project.holds.isEmpty()) {
            return true;
        }
        int at = net.tasks * words;
        long[] room = path[path.length - 1].room;
        for (int period = now.period + 1; period < net.times.length; period++) {
            System.arraycopy(net.free, period * words, room, at, words);
            for (long rest = starting | now.running; rest != 0; rest &= rest - 1) {
                int t = Long.numberOfTrailingZeros(rest);
                if (((starting >>> t & 1) == 0 ? end[t] : now.time + net.duration[t]) > net.times[period]) {
                    if (!net.fits(t, room, at)) {
                        return false;
                    }
                    net.take(t, room, at, at);
                }
            }
        }
        return true;
    }

    /** Tries the listed choices, those that waste least first. */
    private void descend(int depth) {
        Moment now = path[depth];
        Arrays.sort(now.ranking, 0, now.count);
        for (int rank = 0; rank < now.count && leaving > depth; rank++) {
            int k = (int) now.ranking[rank];
            long chosen = now.choice[k];
            steps += 2;
            if (slack.pass(depth, now.running | chosen, now.until[k] - now.time)) {
                for (long rest = chosen; rest != 0; rest &= rest - 1) {
                    int t = Long.numberOfTrailingZeros(rest);
                    end[t] = now.time + net.duration[t];
                }
                steps += 6;
                visit(depth + 1, now.until[k], now.begun | chosen, now.running | chosen, now.passedOver[k]);
                if (leaving > depth && !now.priced && steps - now.enteredAt > STEPS_BEFORE_PRICING) {
                    reprice(depth);
                }
            }
        }
        now.count = 0;
    }

    /** A branch that has cost as much as the linear program does gets prices of its own. */
    private void reprice(int depth) {
        path[depth].priced = true;
        if (program.price(workLeft(depth), deadline - path[depth].time, shares, slack.whole, budget)) {
            int measure = slack.add(shares, false);
            for (int above = depth; above >= 0; above--) {
                if (!slack.set(above, measure, deadline - path[above].time, workLeft(above))) {
                    leaving = above;
                }
            }
        }
    }

    private int[] workLeft(int depth) {
        Moment then = path[depth];
        for (int t = 0; t < net.tasks; t++) {
            left[t] = (then.begun >>> t & 1) == 0 ? net.duration[t] : Math.max(0, end[t] - then.time);
        }
        return left;
    }
}
