package io.replan.solver.internal.engine;

import static java.util.Objects.requireNonNull;

import io.replan.solver.internal.rules.Ovens;
import io.replan.solver.internal.rules.Staffing;
import io.replan.solver.internal.timing.Choices;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import java.util.function.IntPredicate;

/** The moves that plant rules add: forming a load, choosing a person, and holding work back. For one thread. */
record ChoiceMoves(Routing routing, Solution solution, Dice dice) {
    /** So many tasks are drawn in search of one that has the choice. */
    private static final int DRAWS = 12;

    /** A task leaves the load that it has joined, or joins the load before it however long that must then wait. */
    boolean reload() {
        Problem p = routing.p;
        Ovens ovens = requireNonNull(p.rules.ovens());
        int task = draw(t -> {
            int before = solution.sequences.previous[t];
            return ovens.isOven(solution.sequences.machine[t])
                    && before < p.tasks
                    && ovens.kind()[before] == ovens.kind()[t];
        });
        if (task < 0) {
            return false;
        }
        boolean joined = solution.times.end[solution.sequences.previous[task]] == solution.times.end[task];
        return choose(choices().load(), task, joined ? Ovens.OPEN_LOAD : Ovens.JOIN);
    }

    /** A task gets a certain team, or again whichever ends it first. */
    boolean restaff() {
        Staffing staffing = requireNonNull(routing.p.rules.staffing());
        int task = draw(t -> staffing.of(t, solution.sequences.machine[t]).length > 1);
        if (task < 0) {
            return false;
        }
        int[] team = choices().team();
        return choose(
                team,
                task,
                team[task] == Choices.BEST_TEAM
                        ? dice.below(staffing.of(task, solution.sequences.machine[task]).length)
                        : Choices.BEST_TEAM);
    }

    /** A task is let go, or held back: past a break, until its order would end on its due date, or for a while. */
    boolean holdBack() {
        Problem p = routing.p;
        int[] holdBack = choices().holdBack();
        int task = draw(t -> holdBack[t] > 0
                || p.before[t].length == 0
                || (routing.next[t] < 0 && dice.chance(0.5))
                || dice.chance(0.1));
        if (task < 0 || p.pinnedStart[task] != Problem.UNPINNED) {
            return false;
        }
        int start = solution.times.start[task];
        int end = routing.orderEnd(p.order[task], solution.times.end);
        int step = 1 + (int) (routing.typicalWork * dice.exponential());
        long from = switch (dice.below(holdBack[task] > 0 ? 6 : 4)) {
            case 0 -> afterBreak(task, start);
            case 1 -> (long) start + p.due[p.order[task]] - end;
            case 2 -> solution.times.end[solution.list[dice.below(solution.size)]];
            case 3 -> (long) start + step;
            case 4 -> (long) start - step;
            default -> 0;
        };
        return (from > start || holdBack[task] > 0)
                && choose(holdBack, task, (int) Math.max(0, Math.min(p.rules.horizon(), from)));
    }

    /** When work resumes after the next break in the time of one of its order's tasks. */
    private int afterBreak(int task, int start) {
        int first = routing.firstTask[routing.p.order[task]];
        int other = first + dice.below(routing.firstTask[routing.p.order[task] + 1] - first);
        Timeline time = routing.p.timeline(other, solution.sequences.machine[other]);
        int next = time == null ? 0 : time.stretchAt(solution.times.start[other]) + 1;
        return time == null || next >= time.stretches() ? 0 : start + time.opens(next) - solution.times.start[other];
    }

    private int draw(IntPredicate hasChoice) {
        for (int draws = 0; draws < DRAWS; draws++) {
            int task = solution.list[dice.below(solution.size)];
            if (hasChoice.test(task)) {
                return task;
            }
        }
        return -1;
    }

    private Choices choices() {
        return requireNonNull(solution.plant).timetable.choices;
    }

    private boolean choose(int[] choice, int task, int value) {
        if (choice[task] == value) {
            return false;
        }
        solution.choose(choice, task, value);
        return true;
    }
}
