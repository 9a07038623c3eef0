package io.replan.bench.peer;

import ai.timefold.solver.core.api.domain.entity.PlanningEntity;
import ai.timefold.solver.core.api.domain.solution.PlanningEntityCollectionProperty;
import ai.timefold.solver.core.api.domain.solution.PlanningScore;
import ai.timefold.solver.core.api.domain.solution.PlanningSolution;
import ai.timefold.solver.core.api.domain.solution.ProblemFactCollectionProperty;
import ai.timefold.solver.core.api.domain.solution.cloner.SolutionCloner;
import ai.timefold.solver.core.api.domain.valuerange.ValueRangeProvider;
import ai.timefold.solver.core.api.domain.variable.PlanningVariable;
import ai.timefold.solver.core.api.score.buildin.hardsoftlong.HardSoftLongScore;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Timetable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Timefold's assignment model. A machine runs its tasks by release for a makespan, and otherwise shortest first. */
@PlanningSolution(solutionCloner = Placement.class)
public class Placement implements SolutionCloner<Placement> {
    /** A task with its machine. */
    @PlanningEntity
    public static class Job {
        @PlanningVariable
        public Integer machine;

        int rank;
        int task;
    }

    @ProblemFactCollectionProperty
    @ValueRangeProvider
    public List<Integer> machines;

    @PlanningEntityCollectionProperty
    public List<Job> jobs;

    @PlanningScore
    public HardSoftLongScore score;

    PeerShop shop;

    @Override
    public Placement cloneSolution(Placement solution) {
        Placement copy = empty(solution.shop, solution.machines);
        copy.score = solution.score;
        solution.jobs.forEach(job -> copy.add(job.task, job.machine));
        return copy;
    }

    /** The best of a few dispatching rules, which trade an early end against a quick machine. */
    static Placement first(PeerShop shop) {
        List<Integer> tasks = IntStream.range(0, shop.p.tasks)
                .boxed()
                .sorted(Comparator.comparingInt(t -> shop.makespan ? shop.p.release[t] : shop.options[t][1]))
                .toList();
        return Stream.of(0, 2, 8, 32)
                .map(thrift -> dispatch(shop, tasks, thrift))
                .max(Comparator.comparing(solution -> solution.score))
                .orElseThrow();
    }

    Plan plan() {
        int[] machine = new int[shop.p.tasks];
        jobs.forEach(job -> machine[job.task] = job.machine);
        return Timetable.plan(shop.p, jobs.stream().mapToInt(job -> job.task).toArray(), machine);
    }

    private static Placement dispatch(PeerShop shop, List<Integer> tasks, int thrift) {
        Placement solution =
                empty(shop, IntStream.range(0, shop.p.machines).boxed().toList());
        int[] free = shop.p.ready.clone();
        for (int t : tasks) {
            int[] options = shop.options[t];
            IntUnaryOperator cost = k -> Math.max(free[options[k]], shop.p.release[t]) + (1 + thrift) * options[k + 1];
            int pick = 0;
            for (int k = 2; k < options.length; k += 2) {
                pick = cost.applyAsInt(k) < cost.applyAsInt(pick) ? k : pick;
            }
            free[options[pick]] = Math.max(free[options[pick]], shop.p.release[t]) + options[pick + 1];
            solution.add(t, options[pick]);
        }
        PlacementScore scorer = new PlacementScore();
        scorer.resetWorkingSolution(solution);
        solution.score = scorer.calculateScore();
        return solution;
    }

    private static Placement empty(PeerShop shop, List<Integer> machines) {
        Placement solution = new Placement();
        solution.shop = shop;
        solution.machines = machines;
        solution.jobs = new ArrayList<>(shop.p.tasks);
        return solution;
    }

    private void add(int task, int machine) {
        Job job = new Job();
        job.rank = jobs.size();
        job.task = task;
        job.machine = machines.get(machine);
        jobs.add(job);
    }
}
