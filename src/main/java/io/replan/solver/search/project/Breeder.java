package io.replan.solver.search.project;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import io.replan.solver.search.project.Population.Member;
import java.util.Arrays;
import java.util.SplittableRandom;

/** One thread's part in evolving a population: it crosses two lists, shifts a few tasks, and justifies the plan. */
final class Breeder {
    private static final double FOUNDING_SHARE = 0.005;
    private static final int FEWEST_FOUNDERS = 4;
    private static final int SHIFTS = 3;

    private final Project project;
    private final Population population;
    private final Incumbent incumbent;
    private final Budget budget;
    private final SplittableRandom random;
    private final SerialGeneration generation;
    private final int[] forward;
    private final int[] backward;
    private final boolean[] marked;
    private int best = SerialGeneration.UNFINISHED;

    Breeder(Project project, Packing packing, Population population, Incumbent incumbent, Budget budget, long seed) {
        this.project = project;
        this.population = population;
        this.incumbent = incumbent;
        this.budget = budget;
        random = new SplittableRandom(seed);
        generation = new SerialGeneration(project, packing, budget);
        forward = new int[project.tasks];
        backward = new int[project.tasks];
        marked = new boolean[project.tasks];
    }

    /** Adds a known plan to the first generation. */
    void adopt(Plan plan) {
        System.arraycopy(plan.byStart(), 0, forward, 0, project.tasks);
        found();
    }

    void run() {
        boolean room = true;
        for (int made = 0; room && budget.progress() < (made < FEWEST_FOUNDERS ? 1 : FOUNDING_SHARE); made++) {
            sample();
            room = found();
        }
        for (double progress = budget.progress(); progress < 1; progress = budget.progress()) {
            Member mother = population.pick(random);
            Member father = population.pick(random);
            if (mother == null || father == null) {
                return;
            }
            int makespan = breed(mother, father);
            if (makespan != SerialGeneration.UNFINISHED && makespan <= population.worst()) {
                population.admit(member(makespan), progress);
            }
        }
    }

    private boolean found() {
        int makespan = planForward() == SerialGeneration.UNFINISHED ? SerialGeneration.UNFINISHED : justify();
        return makespan == SerialGeneration.UNFINISHED || population.found(member(makespan));
    }

    private int breed(Member mother, Member father) {
        if (random.nextBoolean()) {
            cross(mother.backward(), father.backward(), backward);
            shift(backward, project.problem.after, project.problem.before);
            return justify();
        }
        cross(mother.forward(), father.forward(), forward);
        shift(forward, project.problem.before, project.problem.after);
        return planForward() == SerialGeneration.UNFINISHED ? SerialGeneration.UNFINISHED : justify();
    }

    /** Packs the backward list against the end, and that plan against the start. */
    private int justify() {
        int makespan = generation.pass(false, backward, forward);
        return makespan == SerialGeneration.UNFINISHED ? makespan : planForward();
    }

    private int planForward() {
        int makespan = generation.pass(true, forward, backward);
        if (makespan < best) {
            best = makespan;
            Plan known = incumbent.best();
            if (makespan < known.cost || known.violation > 0) {
                incumbent.offer(project.plan(generation.start));
            }
        }
        return makespan;
    }

    private Member member(int makespan) {
        return new Member(forward.clone(), backward.clone(), generation.start.clone(), makespan);
    }

    /** A list by most work still to follow, with each task's own share of it blurred. */
    private void sample() {
        int[] urgency = new int[project.tasks];
        long[] keys = new long[project.tasks];
        double blur = 0.2 + 0.8 * random.nextDouble();
        for (int t = project.tasks - 1; t >= 0; t--) {
            urgency[t] = (int) ((project.tail[t] + project.duration[t]) * (1 - blur * random.nextDouble()));
            for (int later : project.problem.after[t]) {
                urgency[t] = Math.max(urgency[t], urgency[later]);
            }
            keys[t] = (long) -urgency[t] << 32 | t;
        }
        Arrays.sort(keys);
        Arrays.setAll(forward, at -> (int) keys[at]);
    }

    /** Keeps a stretch of one list whole, with the tasks before and behind it in the other list's order. */
    private void cross(int[] mother, int[] father, int[] child) {
        int one = random.nextInt(child.length + 1);
        int other = random.nextInt(child.length + 1);
        int from = Math.min(one, other);
        int until = Math.max(one, other);
        reorder(father, 0, from, mother, child);
        System.arraycopy(father, from, child, from, until - from);
        reorder(father, until, child.length, mother, child);
    }

    /** Fills a part of the child with the tasks that {@code source} has there, in the order of {@code guide}. */
    private void reorder(int[] source, int from, int until, int[] guide, int[] child) {
        for (int at = from; at < until; at++) {
            marked[source[at]] = true;
        }
        for (int at = 0, size = from; size < until; at++) {
            int task = guide[at];
            child[size] = task;
            size += marked[task] ? 1 : 0;
            marked[task] = false;
        }
    }

    /** Moves a few tasks, each to some place between its nearest predecessor and its nearest successor. */
    private void shift(int[] list, int[][] predecessors, int[][] successors) {
        for (int left = 1 + random.nextInt(SHIFTS); left > 0; left--) {
            int from = random.nextInt(list.length);
            int task = list[from];
            int low = reach(list, from, -1, predecessors[task]);
            int to = low + random.nextInt(reach(list, from, 1, successors[task]) - low + 1);
            if (to < from) {
                System.arraycopy(list, to, list, to + 1, from - to);
            } else {
                System.arraycopy(list, from + 1, list, from, to - from);
            }
            list[to] = task;
        }
    }

    private int reach(int[] list, int from, int direction, int[] barriers) {
        for (int task : barriers) {
            marked[task] = true;
        }
        int at = from + direction;
        while (at >= 0 && at < list.length && !marked[list[at]]) {
            at += direction;
        }
        for (int task : barriers) {
            marked[task] = false;
        }
        return at - direction;
    }
}
