package io.replan.solver;

import io.replan.schedule.Task;
import io.replan.shop.Shop;
import io.replan.shop.TaskId;
import io.replan.solver.internal.engine.ListBuilder;
import io.replan.solver.internal.rules.Lags;
import io.replan.solver.internal.rules.Stocks;
import io.replan.solver.internal.timing.Details;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timetable;
import io.replan.solver.reduce.Reduction;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The tasks that must come first on their machines: those whose setup has begun, and those within the freeze. They and
 * what they wait for are timed before any search, so that no solver need know of either.
 */
final class Commitment {
    private Commitment() {}

    /** The tasks that must come first, in their order. */
    static int[] leading(Problem p, PreviousTimes past, Set<TaskId> thawed) {
        Reduction reduction = Reduction.behind(p);
        Shop shop = reduction.shop();
        long frozenUntil = shop.asOf() + shop.policy().freeze().toSeconds();
        IntPredicate frozen = t -> frozenUntil > shop.asOf()
                && past.machine[t] >= 0
                && !past.interrupted[t]
                && past.was(t).begin() < frozenUntil
                && (p.pinnedStart[t] == Problem.UNPINNED || p.pinnedStart[t] == past.start[t])
                && !thawed.contains(reduction.id(t));
        IntStream setUp = IntStream.range(0, p.tasks).filter(t -> reduction.hasBegunSetup(t) && p.options[t][0] >= 0);
        IntStream soon = IntStream.range(0, p.tasks)
                .filter(t -> !reduction.hasBegunSetup(t) && frozen.test(t))
                .boxed()
                .sorted(Comparator.comparingInt(t -> past.rank[t]))
                .mapToInt(t -> t);
        return IntStream.concat(setUp, soon).toArray();
    }

    /** The frozen ones of these tasks whose work arrives after the freeze has ended, by the given arrivals. */
    static List<TaskId> lapsed(Problem p, int[] leading, IntUnaryOperator arrival) {
        Reduction reduction = Reduction.behind(p);
        Shop shop = reduction.shop();
        int afterFreeze = reduction.tickAt(shop.asOf() + shop.policy().freeze().toSeconds() + 1);
        return Arrays.stream(leading)
                .filter(t -> !reduction.hasBegunSetup(t) && arrival.applyAsInt(t) >= afterFreeze)
                .mapToObj(reduction::id)
                .toList();
    }

    /** A rule, with the leading tasks and what they wait for going as soon as they arrive, so that little else is committed. */
    static ListBuilder.Guide hurrying(Problem p, int[] leading, ListBuilder.Guide rule) {
        boolean[] awaited = new boolean[p.tasks];
        Arrays.stream(leading).forEach(t -> awaited[t] = true);
        for (int t = p.tasks - 1; t >= 0; t--) {
            for (int earlier : p.before[t]) {
                awaited[earlier] |= awaited[t];
            }
        }
        return new ListBuilder.Guide() {
            @Override
            public double key(int task, int arrival) {
                double key = rule.key(task, arrival);
                return awaited[task] ? Math.min(key, arrival - 1.0) : key;
            }

            @Override
            public int machine(int task) {
                return p.options[task].length == 1 ? p.options[task][0] : ListBuilder.ANY_MACHINE;
            }
        };
    }

    /** When a task's work arrives in a plan. */
    static IntUnaryOperator arrivals(Plan plan) {
        Problem p = plan.problem;
        Lags lags = p.rules.lags();
        return t -> Math.min(
                plan.start[t],
                Arrays.stream(p.before[t])
                        .map(earlier -> plan.end[earlier] + (lags == null ? 0 : lags.minWait()[t]))
                        .reduce(p.release[t], Math::max));
    }

    /** The leading tasks as a plan has them, with all that they wait for and all that is before those on their machines. */
    static Map<TaskId, Task> tasks(Plan plan, int[] leading) {
        Problem p = plan.problem;
        boolean[] taken = new boolean[p.tasks];
        Arrays.stream(leading).forEach(t -> taken[t] = true);
        do {
            takeEarlier(plan, taken);
        } while (takeCompanions(plan, taken));
        Plan timed = JustInTime.setups(plan);
        Map<TaskId, Task> tasks = new LinkedHashMap<>();
        Arrays.stream(plan.sequence)
                .filter(t -> taken[t])
                .mapToObj(t -> Reduction.behind(p).task(timed, t))
                .forEach(task -> tasks.put(task.id(), task));
        return tasks;
    }

    private static void takeEarlier(Plan plan, boolean[] taken) {
        Problem p = plan.problem;
        boolean[] machineTaken = new boolean[p.machines];
        for (int at = p.tasks - 1; at >= 0; at--) {
            int t = plan.sequence[at];
            int m = plan.machine[t];
            if (taken[t] || (m >= 0 && machineTaken[m])) {
                taken[t] = true;
                Arrays.stream(p.before[t]).forEach(earlier -> taken[earlier] = true);
                if (m >= 0) {
                    machineTaken[m] = true;
                }
            }
        }
    }

    /** Takes the rest of each taken task's load, and the work whose product it may count on. Says whether there was any. */
    private static boolean takeCompanions(Plan plan, boolean[] taken) {
        Details details = plan.details;
        if (details == null) {
            return false;
        }
        Stocks stocks = plan.problem.rules.stocks();
        int[] lastTaken = new int[stocks == null ? 0 : stocks.materials()];
        Arrays.fill(lastTaken, -1);
        for (int t = 0; stocks != null && t < taken.length; t++) {
            for (Stocks.Amount take : stocks.takes()[t]) {
                lastTaken[take.material()] = Math.max(lastTaken[take.material()], taken[t] ? plan.start[t] : -1);
            }
        }
        int[] more = IntStream.range(0, taken.length)
                .filter(t -> !taken[t]
                        && (taken[details.leader()[t]]
                                || (stocks != null
                                        && Arrays.stream(stocks.gives()[t])
                                                .anyMatch(gift -> plan.end[t] <= lastTaken[gift.material()]))))
                .toArray();
        Arrays.stream(more).forEach(t -> taken[t] = true);
        return more.length > 0;
    }

    /** Whether the leading tasks' times give nothing away: each had no choice but to start as early as it does. */
    static boolean isForced(Plan plan, int[] leading) {
        Problem p = plan.problem;
        Timetable alone = new Timetable(p);
        return plan.details == null
                && Arrays.stream(leading)
                        .allMatch(t -> Reduction.behind(p).hasBegunSetup(t)
                                && p.before[t].length == 0
                                && p.needs[t].length == 0
                                && alone.endOn(t, plan.machine[t]) == plan.end[t]);
    }
}
