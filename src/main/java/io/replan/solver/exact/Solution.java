package io.replan.solver.exact;

import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.IntVar;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timetable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a solved model back as a plan. */
final class Solution {
    private final ShopModel model;
    private final CpSolver solver;

    /** By task of the plan: its task in the model. Batches that are left out are always an order's last. */
    private final int[] source;

    Solution(ShopModel model, CpSolver solver) {
        this.model = model;
        this.solver = solver;
        source = IntStream.range(0, model.p.tasks)
                .filter(t -> solver.booleanValue(model.tasks[t].present()))
                .toArray();
    }

    Plan plan() {
        Problem p = problem();
        Timetable timetable = new Timetable(p);
        int[] place = placesOnMachines();
        PriorityQueue<Integer> ready = new PriorityQueue<>(
                Comparator.<Integer>comparingInt(t -> value(variables(t).start()))
                        .thenComparingInt(t -> value(variables(t).end()))
                        .thenComparingInt(t -> place[source[t]]));
        int[] waiting =
                Arrays.stream(p.before).mapToInt(earlier -> earlier.length).toArray();
        IntStream.range(0, p.tasks).filter(t -> waiting[t] == 0).forEach(ready::add);
        while (!ready.isEmpty()) {
            int t = ready.remove();
            TaskVariables task = variables(t);
            int option = IntStream.range(0, task.on().length)
                    .filter(k -> solver.booleanValue(task.on()[k]))
                    .findFirst()
                    .orElseThrow();
            timetable.place(t, p.options[t][option], value(task.begin()), value(task.start()));
            Arrays.stream(p.after[t]).filter(later -> --waiting[later] == 0).forEach(ready::add);
        }
        return timetable.plan();
    }

    private Problem problem() {
        Problem modelled = model.p;
        Map<Integer, List<Integer>> chosen = new HashMap<>();
        for (int t : source) {
            IntVar pieces = model.tasks[t].pieces();
            if (pieces != null && modelled.batches.step(t) == 0) {
                chosen.computeIfAbsent(modelled.order[t], unused -> new ArrayList<>())
                        .add(value(pieces));
            }
        }
        int[] @Nullable [] sizes = new int[modelled.orders][];
        chosen.forEach((order, split) ->
                sizes[order] = split.stream().mapToInt(size -> size).toArray());
        return chosen.isEmpty() ? modelled : modelled.batches.resplit(sizes);
    }

    /** By task of the model: how many come before it on its machine, which times alone leave open for tasks of no length. */
    private int[] placesOnMachines() {
        int[] next = new int[model.p.tasks];
        int[] place = new int[model.p.tasks];
        Arrays.fill(next, -1);
        List<ShopModel.Arc> taken = model.arcs.stream()
                .filter(arc -> solver.booleanValue(arc.taken()))
                .toList();
        taken.stream().filter(arc -> arc.from() >= 0).forEach(arc -> next[arc.from()] = arc.to());
        taken.stream().filter(arc -> arc.from() < 0).forEach(first -> {
            for (int t = first.to(); next[t] >= 0; t = next[t]) {
                place[next[t]] = place[t] + 1;
            }
        });
        return place;
    }

    private TaskVariables variables(int task) {
        return model.tasks[source[task]];
    }

    private int value(IntVar variable) {
        return (int) solver.value(variable);
    }
}
