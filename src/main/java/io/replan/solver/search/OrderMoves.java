package io.replan.solver.search;

import io.replan.solver.model.Problem;

/** Edits that move a batch's whole route, since one of its tasks alone can seldom go far. */
final class OrderMoves {
    private final Lineup lineup;
    private final Problem p;
    private final Edit edit;
    private final Dice dice;

    /** By task: the first and the last task of its batch. */
    private final int[] first;

    private final int[] last;

    OrderMoves(Lineup lineup, Dice dice) {
        this.lineup = lineup;
        this.dice = dice;
        p = lineup.p;
        edit = lineup.edit;
        first = new int[p.tasks];
        last = new int[p.tasks];
        for (int t = 0; t < p.tasks; t++) {
            boolean follows =
                    t > 0 && p.order[t - 1] == p.order[t] && p.before[t].length == 1 && p.before[t][0] == t - 1;
            first[t] = follows ? first[t - 1] : t;
        }
        for (int t = p.tasks - 1; t >= 0; t--) {
            last[t] = t + 1 < p.tasks && first[t + 1] == first[t] ? last[t + 1] : t;
        }
    }

    /** A batch goes earlier or later, each task to the gap near there that disturbs least. */
    void shift(int task) {
        int distance = 1 + dice.below(Math.min(p.tasks, (p.machines + 2) << Math.min(8, 1 + dice.halving())));
        int offset = dice.chance(0.5) ? distance : -distance;
        for (int t = first[task]; t <= last[task]; t++) {
            int at = Math.max(0, Math.min(p.tasks, lineup.place[t] + offset));
            edit.put(t, calmestMachine(t, at), at * Edit.STEP);
        }
    }

    /** Two batches trade places wherever they use the same machines. */
    void swap(int task) {
        int other = dice.below(p.tasks);
        for (int tries = 0; tries < 4 && p.family[other] != p.family[task]; tries++) {
            other = dice.below(p.tasks);
        }
        if (first[other] == first[task]) {
            return;
        }
        for (int t = first[task]; t <= last[task]; t++) {
            for (int u = first[other]; u <= last[other]; u++) {
                if (p.duration(t, lineup.machine[u]) >= 0 && p.duration(u, lineup.machine[t]) >= 0) {
                    edit.put(t, lineup.machine[u], Edit.rankAt(lineup.place[u]));
                    edit.put(u, lineup.machine[t], Edit.rankAt(lineup.place[t]));
                    break;
                }
            }
        }
    }

    private int calmestMachine(int task, int at) {
        int[] options = p.options[task];
        int best = options[0];
        double least = Double.MAX_VALUE;
        for (int k = 0; k < options.length && options.length > 1; k++) {
            int on = options[k];
            int behind = lineup.times.lastBefore(at, on);
            int ahead = lineup.next[behind];
            double harm = (double) p.durations[task][k] + lineup.times.changeover(on, behind, task);
            if (ahead < p.tasks) {
                harm += lineup.times.changeover(on, task, ahead) - lineup.times.changeover(on, behind, ahead);
            }
            harm += 0.3 * (lineup.times.end[behind] + dice.fraction() * lineup.rates.typicalWork);
            if (harm < least) {
                least = harm;
                best = on;
            }
        }
        return best;
    }
}
