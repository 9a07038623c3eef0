package io.replan.solver;

import io.replan.shop.Objective;
import io.replan.solver.internal.engine.ListBuilder;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timetable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Dispatching rules: quick first plans for a problem that has no earlier one. */
public final class Dispatch {
    private static final int[] NO_LEADS = {};

    private final Problem p;

    /** By task: the least time from its start to the end of all that waits for it. */
    private final double[] tail;

    /** By order. */
    private final double[] work;

    private final double[] release;

    Dispatch(Problem problem) {
        p = problem;
        tail = new double[p.tasks];
        work = new double[p.orders];
        release = new double[p.orders];
        for (int t = p.tasks - 1; t >= 0; t--) {
            double own = (double) p.shortest(t) + p.loading[t];
            for (int later : p.after[t]) {
                tail[t] = Math.max(tail[t], tail[later]);
            }
            tail[t] += own;
            work[p.order[t]] += own;
            release[p.order[t]] = p.release[t];
        }
    }

    /** The best plan of all the rules. Where some work fits nowhere, a plan with that violation. */
    public static Plan plan(Problem problem) {
        Plan best = null;
        for (Supplier<ListBuilder.Guide> rule : new Dispatch(problem).rules()) {
            Plan plan = new ListBuilder(problem, rule.get(), NO_LEADS, false).build();
            best = plan != null && (best == null || plan.isBetterThan(best)) ? plan : best;
        }
        return best != null
                ? best
                : Timetable.plan(
                        problem,
                        IntStream.range(0, problem.tasks).toArray(),
                        Arrays.stream(problem.options)
                                .mapToInt(options -> options[0])
                                .toArray());
    }

    /** The likeliest first, since a large shop has time for few. */
    List<Supplier<ListBuilder.Guide>> rules() {
        Supplier<ListBuilder.Guide> orderByOrder = () -> {
            int[] place = places(Comparator.<Integer>comparingInt(o -> p.due[o]).thenComparingDouble(o -> release[o]));
            return rule(0, (task, arrival) -> place[p.order[task]]);
        };
        if (p.objective == Objective.MAKESPAN) {
            return List.of(
                    () -> rule(1, (task, arrival) -> arrival - 0.02 * tail[task]),
                    orderByOrder,
                    () -> rule(1, (task, arrival) -> -tail[task]),
                    () -> rule(6, (task, arrival) -> arrival - 0.3 * tail[task]));
        }
        Comparator<Integer> byWorth = Comparator.comparingDouble(o -> work[o] / (double) p.weight[o]);
        Comparator<Integer> byDue = Comparator.<Integer>comparingInt(o -> p.weight[o] == 0 ? Problem.BEYOND : p.due[o])
                .thenComparing(byWorth);
        return List.of(() -> paced(byDue, 0.9), () -> paced(byWorth, 0.9), orderByOrder, () -> paced(byDue, 0.3));
    }

    /** Lets orders in one after another, at about the pace at which the shop works them off. */
    private ListBuilder.Guide paced(Comparator<Integer> priority, double pace) {
        int[] place = places(priority);
        double[] entry = new double[p.orders + 1];
        for (int o = 0; o < p.orders; o++) {
            entry[place[o] + 1] = pace * work[o] / Math.max(1, p.machines > 0 ? p.machines : p.resources);
        }
        for (int at = 0; at < p.orders; at++) {
            entry[at + 1] += entry[at];
        }
        return rule(
                1,
                (task, arrival) ->
                        Math.max(arrival, entry[place[p.order[task]]]) + place[p.order[task]] / (double) p.orders);
    }

    private int[] places(Comparator<Integer> priority) {
        Integer[] sorted = IntStream.range(0, p.orders).boxed().sorted(priority).toArray(Integer[]::new);
        int[] place = new int[p.orders];
        for (int at = 0; at < sorted.length; at++) {
            place[sorted[at]] = at;
        }
        return place;
    }

    private static ListBuilder.Guide rule(int thrift, ListBuilder.Guide keys) {
        return new ListBuilder.Guide() {
            @Override
            public double key(int task, int arrival) {
                return keys.key(task, arrival);
            }

            @Override
            public int thrift() {
                return thrift;
            }
        };
    }
}
