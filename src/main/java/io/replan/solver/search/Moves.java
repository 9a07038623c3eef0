package io.replan.solver.search;

import io.replan.solver.model.Problem;

/** Draws edits at random: mostly small ones, near in time, of tasks that hold something back. */
final class Moves {
    private static final int LONGEST_RUN = 8;

    private final Lineup lineup;
    private final Problem p;
    private final Edit edit;
    private final Dice dice;
    private final int[] place;
    private final int[] machine;
    private final OrderMoves orders;

    Moves(Lineup lineup, Dice dice) {
        this.lineup = lineup;
        this.dice = dice;
        p = lineup.p;
        edit = lineup.edit;
        place = lineup.place;
        machine = lineup.machine;
        orders = new OrderMoves(lineup, dice);
    }

    /** Fills the lineup's edit, and says whether there is anything in it. */
    boolean draw() {
        edit.clear();
        int task = pick();
        int draw = dice.below(100);
        if (draw < 5 || machine[task] < 0) {
            shift(task);
        } else if (draw < 28) {
            swap(task);
        } else if (draw < 40) {
            cross(task);
        } else if (draw < 57) {
            orders.shift(task);
        } else if (draw < 70) {
            orders.swap(task);
        } else {
            insert(task);
        }
        return edit.size > 0;
    }

    private int pick() {
        int task = dice.below(p.tasks);
        if (dice.chance(0.3)) {
            int rival = dice.below(p.tasks);
            return lineup.pressure.total[rival] > lineup.pressure.total[task] ? rival : task;
        }
        return task;
    }

    /** To another place in the list, which is what decides who gets a resource or the crew first. */
    private void shift(int task) {
        int blocker = lineup.pressure.cause(task);
        boolean blocked = blocker < p.tasks && p.order[blocker] != p.order[task];
        int distance = 1 + dice.below(Math.min(p.tasks, 4 << Math.min(8, dice.halving())));
        if (!blocked || dice.chance(0.5)) {
            int way = dice.chance(0.5) ? 1 : -1;
            edit.put(task, machine[task], Edit.rankAt(place[task] + way * distance) + way);
        } else if (dice.chance(0.5)) {
            edit.put(task, machine[task], Edit.rankAt(place[blocker]) - 1);
        } else {
            edit.put(blocker, machine[blocker], Edit.rankAt(place[task]) + 1);
        }
    }

    /** A task, or a run of them, to another gap on any of its machines. */
    private void insert(int task) {
        int on = anyMachine(task);
        int behind = near(task, on);
        if (behind == task || behind == lineup.previous[task]) {
            return;
        }
        int length = dice.chance(0.25) ? Math.min(LONGEST_RUN, 2 + dice.halving()) : 1;
        for (int t = task, k = 0; k < length && t < p.tasks && t != behind && p.duration(t, on) >= 0; k++) {
            edit.put(t, on, between(t, behind, lineup.next[behind], k));
            t = lineup.next[t];
        }
    }

    private void swap(int task) {
        int on = anyMachine(task);
        int other = near(task, on);
        if (other == task || other >= p.tasks || p.duration(other, machine[task]) < 0) {
            return;
        }
        if (lineup.next[task] == other || lineup.next[other] == task) {
            edit.put(task, on, Edit.rankAt(place[other]));
            edit.put(other, on, Edit.rankAt(place[task]));
        } else {
            edit.put(task, on, between(task, lineup.previous[other], lineup.next[other], 0));
            edit.put(other, machine[task], between(other, lineup.previous[task], lineup.next[task], 0));
        }
    }

    /** Two machines trade a few tasks each, or all that they have left. */
    private void cross(int task) {
        int from = machine[task];
        int on = anyMachine(task);
        if (on == from) {
            return;
        }
        int behind = lineup.times.lastBefore(place[task], on);
        if (dice.chance(0.3)) {
            int neighbour =
                    dice.chance(0.5) ? lineup.next[behind] : behind < p.tasks ? lineup.previous[behind] : behind;
            behind = neighbour < p.tasks ? neighbour : behind;
        }
        boolean tails = dice.chance(0.3);
        int length = tails ? p.tasks : 2 + dice.below(4);
        int first = lineup.next[behind];
        int stop = runEnd(task, on, length);
        int otherStop = runEnd(first, from, tails ? length : length - 1 + dice.below(2));
        transfer(task, stop, on, behind, otherStop);
        transfer(first, otherStop, from, lineup.previous[task], stop);
    }

    /** The task after a run of at most so many that can all go to a machine. */
    private int runEnd(int first, int on, int length) {
        int task = first;
        for (int k = 0; k < length && task < p.tasks && p.duration(task, on) >= 0; k++) {
            task = lineup.next[task];
        }
        return task;
    }

    private void transfer(int first, int stop, int on, int behind, int ahead) {
        for (int task = first, k = 0; task != stop; task = lineup.next[task]) {
            edit.put(task, on, between(task, behind, ahead, Math.min(k++, LONGEST_RUN)));
        }
    }

    /** The rank nearest to a task's own that lies between two others, for the {@code k}th task to go there. */
    private int between(int task, int behind, int ahead, int k) {
        int lowest = Edit.rankAt(place[behind]) + Edit.STEP / 2 + k;
        int highest = Edit.rankAt(Math.min(p.tasks, place[ahead])) - Edit.STEP / 2 - 1 - LONGEST_RUN + k;
        return Math.max(lowest, Math.min(highest, Edit.rankAt(place[task])));
    }

    private int anyMachine(int task) {
        int[] options = p.options[task];
        return options[dice.below(options.length)];
    }

    /** A task on a machine, or its head, a few steps from where another task is in the list. */
    private int near(int task, int on) {
        int at = lineup.times.lastBefore(place[task], on);
        boolean own = on == machine[task];
        int steps = dice.halving() + (dice.chance(0.2) ? dice.below(6) : 0);
        if (dice.chance(0.5)) {
            for (steps += own ? 2 : 1; steps > 0 && lineup.next[at] < p.tasks; steps--) {
                at = lineup.next[at];
            }
        } else {
            for (; steps > 0 && at < p.tasks; steps--) {
                at = lineup.previous[at];
            }
        }
        return at;
    }
}
