package io.replan.solver.calm;

import io.replan.solver.model.Problem;
import java.util.SplittableRandom;

/** Proposes small edits of a lineup whose list runs about in the order of time. */
final class Edits {
    /** How many tasks are drawn in looking for one of a kind. */
    private static final int DRAWS = 24;

    private final Problem p;
    private final Anchor anchor;
    private final Lineup lineup;
    private final SplittableRandom random;

    /** By task, as the lineup stands. */
    private final int[] start;

    Edits(Anchor anchor, Lineup lineup, int[] start, SplittableRandom random) {
        p = anchor.problem;
        this.anchor = anchor;
        this.lineup = lineup;
        this.start = start;
        this.random = random;
    }

    /** Edits the lineup: a loose task with the chance {@code loosely}, and a move taken back with {@code back}. */
    void propose(double loosely, double back) {
        if (random.nextDouble() < back) {
            putBack(outOfPlace());
            return;
        }
        int task = anchor.loose.length > 0 && random.nextDouble() < loosely
                ? anchor.loose[random.nextInt(anchor.loose.length)]
                : random.nextInt(p.tasks);
        int draw = random.nextInt(100);
        if (draw < 30 && (continues(task) || continues(task + 1))) {
            moveBatch(task, lineup.list[near(lineup.place[task], p.tasks)]);
        } else if (draw < 50 && p.options[task].length > 1) {
            swap(task, lineup.list[near(lineup.place[task], Math.min(p.tasks, 4 * p.machines + 16))]);
        } else {
            relocate(task);
        }
    }

    private void relocate(int task) {
        int on = random.nextInt(3) == 0 ? lineup.machine[task] : anyMachine(task);
        int to = random.nextInt(4) == 0
                ? placeAt(arrival(task))
                : near(lineup.place[task], random.nextBoolean() ? p.tasks : Math.min(p.tasks, 4 * p.machines + 8));
        lineup.put(task, on, to + (to > lineup.place[task] ? 0.5 : -0.5));
    }

    private void swap(int task, int other) {
        int mine = lineup.machine[task];
        int theirs = lineup.machine[other];
        if (p.duration(task, theirs) < 0) {
            relocate(task);
            return;
        }
        boolean trade = random.nextInt(3) > 0;
        lineup.put(task, theirs, lineup.place[trade ? other : task] + 0.25);
        lineup.put(
                other,
                p.duration(other, mine) < 0 ? anyMachine(other) : mine,
                lineup.place[trade ? task : other] + 0.25);
    }

    /** Moves all of a task's batch to where another is: beside it on the machines that they share, and else by time. */
    private void moveBatch(int task, int beside) {
        int first = firstOfBatch(task);
        int leader = firstOfBatch(beside);
        boolean byTime = leader == first || random.nextBoolean();
        double side = start[beside] > start[task] ? 0.5 : -0.5;
        int time = Math.max(arrival(first), start[first] + start[beside] - start[task]);
        double last = -1;
        for (int t = first; t == first || continues(t); t++) {
            int twin = leader + t - first;
            byTime |= twin >= p.tasks || (twin > leader && !continues(twin)) || p.duration(t, lineup.machine[twin]) < 0;
            int on = !byTime ? lineup.machine[twin] : anchor.holds(t) ? lineup.machine[t] : anyMachine(t);
            last = Math.max(last + 0.01, byTime ? placeAt(time) - 0.5 : lineup.place[twin] + side);
            lineup.put(t, on, last);
            time = (int)
                    Math.min(Problem.BEYOND, (byTime ? time : start[twin]) + (long) p.duration(t, on) + p.loading[t]);
        }
    }

    /** Returns a task, and at times the rest of its batch or the task that took its place, to its old machine and turn. */
    private void putBack(int task) {
        boolean whole = random.nextInt(3) == 0;
        int first = whole ? firstOfBatch(task) : task;
        int left = lineup.machine[task];
        for (int t = first; t == first || (whole && continues(t)); t++) {
            putBackAlone(t);
        }
        if (anchor.holds(task) && left != anchor.machine[task] && random.nextBoolean()) {
            for (int draw = 0; draw < DRAWS; draw++) {
                int other = lineup.list[near(lineup.place[task], p.tasks)];
                if (other != task && lineup.machine[other] == anchor.machine[task] && anchor.machine[other] == left) {
                    putBackAlone(other);
                    return;
                }
            }
        }
    }

    private void putBackAlone(int task) {
        if (!anchor.holds(task)) {
            return;
        }
        int on = anchor.machine[task];
        int ahead = anchor.ahead[task];
        while (ahead >= 0 && lineup.machine[ahead] != on) {
            ahead = anchor.ahead[ahead];
        }
        int from = ahead < 0 ? -1 : lineup.place[ahead];
        int to = from + 1;
        while (to < p.tasks && !isBehind(lineup.list[to], task)) {
            to++;
        }
        lineup.put(task, on, Math.max(from + 0.5, Math.min(to - 0.5, lineup.place[task])));
    }

    /** Whether one task stays on another's old machine, and was behind it there. */
    private boolean isBehind(int other, int task) {
        int on = anchor.machine[task];
        return lineup.machine[other] == on && anchor.machine[other] == on && anchor.rank[other] > anchor.rank[task];
    }

    /** Likely a moved task: one on another machine, or either of two old neighbours that have changed places. */
    private int outOfPlace() {
        int task = 0;
        for (int draw = 0; draw < 4 * DRAWS; draw++) {
            task = random.nextInt(p.tasks);
            int ahead = anchor.ahead[task];
            if (anchor.holds(task) && lineup.machine[task] != anchor.machine[task]) {
                return task;
            } else if (ahead >= 0
                    && lineup.machine[ahead] == lineup.machine[task]
                    && lineup.place[ahead] > lineup.place[task]) {
                return random.nextBoolean() ? task : ahead;
            }
        }
        return task;
    }

    /** The quicker of two machines drawn. */
    private int anyMachine(int task) {
        int one = random.nextInt(p.options[task].length);
        int other = random.nextInt(p.options[task].length);
        return p.options[task][p.durations[task][one] <= p.durations[task][other] ? one : other];
    }

    /** A place up to {@code reach} away, with each scale of distance as likely as another. */
    private int near(int place, int reach) {
        int distance = (int) Math.exp(random.nextDouble() * Math.log(reach + 1.0));
        return Math.max(0, Math.min(p.tasks - 1, random.nextBoolean() ? place + distance : place - distance));
    }

    private int placeAt(int time) {
        int low = 0;
        for (int high = p.tasks; low < high; ) {
            int middle = (low + high) >>> 1;
            if (start[lineup.list[middle]] < time) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private int arrival(int task) {
        int arrival = p.release[task];
        for (int earlier : p.before[task]) {
            arrival = Math.max(arrival, start[earlier] + p.duration(earlier, lineup.machine[earlier]));
        }
        return arrival;
    }

    /** Whether a task is the next operation of the batch of the task before it. */
    private boolean continues(int task) {
        return task > 0
                && task < p.tasks
                && p.order[task] == p.order[task - 1]
                && p.before[task].length == 1
                && p.before[task][0] == task - 1;
    }

    private int firstOfBatch(int task) {
        int first = task;
        while (continues(first)) {
            first--;
        }
        return first;
    }
}
