package io.replan.bench.peer;

import ai.timefold.solver.core.impl.domain.solution.descriptor.SolutionDescriptor;
import ai.timefold.solver.core.impl.heuristic.move.CompositeMove;
import ai.timefold.solver.core.impl.heuristic.move.Move;
import ai.timefold.solver.core.impl.heuristic.selector.move.generic.ChangeMove;
import java.util.Random;

/** Sends a task to one of its quicker machines, and mostly sends one of that machine's tasks back or on. */
public class PlacementMoves extends BiasedMoves<Placement> {
    @Override
    Move<Placement> pick(Placement s, SolutionDescriptor<Placement> descriptor, Random random) {
        var variable =
                descriptor.findEntityDescriptorOrFail(Placement.Job.class).getGenuineVariableDescriptor("machine");
        Placement.Job job = s.jobs.get(random.nextInt(s.jobs.size()));
        int from = job.machine;
        int to = quick(s, job, random);
        int kind = random.nextInt(4);
        for (int k = 0; k < 4 && to == from; k++) {
            to = quick(s, job, random);
        }
        Placement.Job other = kind == 0 || to == from ? null : partner(s, job, to, random);
        Move<Placement> there = new ChangeMove<>(variable, job, s.machines.get(to));
        return other == null
                ? there
                : CompositeMove.buildMove(
                        there, new ChangeMove<>(variable, other, kind == 1 ? quick(s, other, random) : job.machine));
    }

    /** Of a few tasks on a machine, the one that loses least by going to the job's. */
    private static Placement.Job partner(Placement s, Placement.Job job, int to, Random random) {
        int count = s.jobs.size();
        int[] here = s.shop.length[job.machine];
        int[] there = s.shop.length[to];
        int at = random.nextBoolean() ? random.nextInt(count) : Math.max(0, job.rank - s.machines.size());
        Placement.Job best = null;
        for (int k = 0, left = 1 + random.nextInt(4); k < count && left > 0; k++) {
            Placement.Job other = s.jobs.get((at + k) % count);
            if (other.machine == to && here[other.task] >= 0) {
                best = best == null || here[other.task] - there[other.task] <= here[best.task] - there[best.task]
                        ? other
                        : best;
                left--;
            }
        }
        return best;
    }

    private static Integer quick(Placement s, Placement.Job job, Random random) {
        int[] options = s.shop.options[job.task];
        int count = options.length / 2;
        boolean alike = options[1] == options[options.length - 1];
        return s.machines.get(options[
                2 * (alike ? random.nextInt(count) : (int) Math.pow(count + 1, Math.pow(random.nextDouble(), 2)) - 1)]);
    }
}
