package io.replan.solver.search.jobshop;

import io.replan.solver.internal.engine.Dice;
import io.replan.solver.model.Problem;

/**
 * Finds the best move of a task on one longest path, judged from heads and tails without making it. Within a block of
 * the path on one machine, a task goes to either end, or an end goes inside (Zhang, Li, Guan and Rao). To another
 * machine, it goes to the best gap that closes no cycle (Mastrolilli and Gambardella).
 */
final class Neighbourhood {
    /** With changeovers, moves inside a block help too: those over at most so many tasks are tried. */
    private static final int INNER_REACH = 4;

    /** For at least so many moves a task may not go back to a machine, nor two tasks to their old order. */
    private static final int MACHINE_TENURE = 5;

    private static final int ORDER_TENURE = 4;

    private final Graph g;
    private final Problem p;
    private final Dice dice;
    private final TabuList tabu = new TabuList();

    /** The longest path, last task first. */
    private final int[] path;

    private int pathLength;

    /** A stretch of one machine as a move would leave it, and those tasks' starts. */
    private final int[] stretch;

    private final int[] starts;

    private int toBeat;
    private int least;
    private int ties;
    private int forbidden;
    private int chosenTask;
    private int chosenMachine;
    private int chosenIndex;

    Neighbourhood(Graph graph, Dice dice) {
        g = graph;
        p = graph.p;
        this.dice = dice;
        path = new int[p.tasks];
        stretch = new int[p.tasks];
        starts = new int[p.tasks];
    }

    void forget() {
        tabu.clear();
    }

    int pathLength() {
        return pathLength;
    }

    /**
     * Makes the best move that is not tabu or promises a makespan below {@code best}; or else any move.
     *
     * @return false where there is no move
     */
    boolean step(int best) {
        toBeat = best;
        least = Integer.MAX_VALUE;
        forbidden = 0;
        chosenTask = -1;
        tracePath();
        for (int last = 0, first = 0; last < pathLength; last = ++first) {
            while (first + 1 < pathLength && path[first + 1] == g.previous(path[first])) {
                first++;
            }
            tryBlock(g.machine[path[last]], g.index[path[first]], g.index[path[last]]);
        }
        for (int k = 0; k < pathLength && p.traits.flexible(); k++) {
            tryMachines(path[k]);
        }
        if (chosenTask >= 0) {
            forbidReturn();
            g.move(chosenTask, chosenMachine, chosenIndex);
        }
        return chosenTask >= 0;
    }

    private void tracePath() {
        int task = g.none;
        for (int m = 0, seen = 0; m < p.machines; m++) {
            int last = g.sequence[m][g.length[m]];
            if (last < p.tasks && g.end[last] == g.makespan && dice.below(++seen) == 0) {
                task = last;
            }
        }
        pathLength = 0;
        while (task < p.tasks) {
            path[pathLength++] = task;
            int start = g.start(task);
            boolean byMachine = g.end[g.previous(task)] + g.setup[task] == start;
            boolean byRoute = g.end[g.sender[task]] == start;
            task = byMachine && (!byRoute || dice.below(2) == 0) ? g.previous(task) : byRoute ? g.sender[task] : g.none;
        }
    }

    private void tryBlock(int on, int first, int last) {
        int[] tasks = g.sequence[on];
        boolean changeovers = p.traits.changeovers();
        // Another first task cannot start sooner than the machine is ready, nor another last task leave less to do.
        boolean front = changeovers || g.start(tasks[first]) > p.ready[on];
        boolean back = changeovers || g.tail[g.receiver[tasks[last]]] > 0;
        for (int at = first + 1; at <= last && front; at++) {
            tryShift(on, at, first);
            if (at > first + 1) {
                tryShift(on, first, at);
            }
        }
        for (int at = front ? first + 1 : first; at < last && back; at++) {
            tryShift(on, at, last);
            if (at < last - 1) {
                tryShift(on, last, at);
            }
        }
        for (int at = first + 1; at < last && changeovers; at++) {
            for (int to = Math.max(first + 1, at - INNER_REACH); to < last && to <= at + INNER_REACH; to++) {
                if (to != at && to != at - 1) {
                    tryShift(on, at, to);
                }
            }
        }
    }

    private void tryShift(int on, int from, int to) {
        int[] tasks = g.sequence[on];
        int task = tasks[from];
        boolean later = to > from;
        if (later ? !g.mayFollow(task, tasks[to]) : !g.mayPrecede(task, tasks[to])) {
            return;
        }
        int low = Math.min(from, to);
        int count = Math.abs(to - from) + 1;
        int behind = tasks[low - 1];
        int free = g.end[behind];
        for (int k = 0; k < count; k++) {
            int t = later ? (k == count - 1 ? task : tasks[low + k + 1]) : (k == 0 ? task : tasks[low + k - 1]);
            stretch[k] = t;
            starts[k] = Math.max(g.arrival(t), free + g.changeover(on, behind, t));
            free = starts[k] + g.work[t];
            behind = t;
            if (free + g.tail[g.receiver[t]] > least) {
                return;
            }
        }
        int ahead = tasks[low + count];
        int estimate = free + g.changeover(on, behind, ahead) + g.tail[ahead];
        for (int k = 0; k < count; k++) {
            estimate = Math.max(estimate, starts[k] + g.work[stretch[k]] + g.tail[g.receiver[stretch[k]]]);
        }
        if (estimate <= least) {
            consider(task, on, to, estimate, estimate >= toBeat && isTabu(tasks, from, to));
        }
    }

    private boolean isTabu(int[] tasks, int from, int to) {
        for (int at = from + 1; at <= to; at++) {
            if (tabu.forbids(tasks[at], tasks[from])) {
                return true;
            }
        }
        for (int at = to; at < from; at++) {
            if (tabu.forbids(tasks[from], tasks[at])) {
                return true;
            }
        }
        return false;
    }

    private void tryMachines(int task) {
        int[] options = p.options[task];
        int arrival = g.arrival(task);
        int onward = g.tail[g.receiver[task]];

        for (int k = 0; k < options.length; k++) {
            int on = options[k];
            int work = p.durations[task][k] + p.loading[task];
            // Among equal estimates, less work in all is the better prospect.
            int extra = work - g.work[task];
            if (on == g.machine[task] || arrival + work + onward + extra > least) {
                continue;
            }
            int[] tasks = g.sequence[on];
            for (int at = firstGap(on, arrival); at <= g.length[on] + 1; at++) {
                int start = Math.max(arrival, g.end[tasks[at - 1]] + g.changeover(on, tasks[at - 1], task));
                int rest = g.changeover(on, task, tasks[at]) + g.tail[tasks[at]];
                int estimate = start + work + Math.max(onward, rest);
                if (estimate + extra <= least && fits(task, tasks[at - 1], tasks[at])) {
                    consider(task, on, at, estimate + extra, tabu.forbids(task, p.tasks + on));
                }
                if (rest <= onward || start + work + onward + extra > least) {
                    break;
                }
            }
        }
    }

    private boolean fits(int task, int behind, int ahead) {
        return (behind >= p.tasks || g.mayFollow(task, behind)) && (ahead == g.none || g.mayPrecede(task, ahead));
    }

    /** The index of a machine's first task that ends after a moment. No earlier gap lets a task start sooner. */
    private int firstGap(int on, int moment) {
        int[] tasks = g.sequence[on];
        int low = 0;
        for (int size = g.length[on] + 1; size > 1; size -= size / 2) {
            low += size / 2 & (g.end[tasks[low + size / 2]] - moment - 1) >> 31;
        }
        return low + 1;
    }

    private void consider(int task, int on, int index, int estimate, boolean isTabu) {
        boolean chosen;
        if (isTabu) {
            chosen = least == Integer.MAX_VALUE && dice.below(++forbidden) == 0;
        } else {
            ties = estimate < least ? 1 : ties + 1;
            least = estimate;
            chosen = ties == 1 || dice.below(ties) == 0;
        }
        if (chosen) {
            chosenTask = task;
            chosenMachine = on;
            chosenIndex = index;
        }
    }

    private void forbidReturn() {
        tabu.tick();
        int on = g.machine[chosenTask];
        if (on != chosenMachine) {
            int tenure = MACHINE_TENURE + 3 * pathLength / 10;
            tabu.forbid(chosenTask, p.tasks + on, tenure + dice.below(tenure));
            return;
        }
        int tenure = ORDER_TENURE + dice.below(ORDER_TENURE + 2);
        int[] tasks = g.sequence[on];
        int from = g.index[chosenTask];
        for (int at = from + 1; at <= chosenIndex; at++) {
            tabu.forbid(chosenTask, tasks[at], tenure);
        }
        for (int at = chosenIndex; at < from; at++) {
            tabu.forbid(tasks[at], chosenTask, tenure);
        }
    }
}
