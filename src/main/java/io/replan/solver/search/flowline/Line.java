package io.replan.solver.search.flowline;

import io.replan.shop.Objective;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Traits;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A problem as jobs that pass the same stages in the same order. A job is one batch, and may leave stages out, as one
 * that is half done does. Nobody may change the arrays. Calendars, resources and the crew are left out.
 */
public final class Line {
    /** The duration of a job at a stage that it leaves out. */
    public static final int ABSENT = -1;

    private static final long MOST_CHANGEOVERS = 2_000_000;
    private static final long MOST_CELLS = 400_000;

    public final Problem problem;
    public final int stages;
    public final int jobs;

    /** By job: its first task. One more entry ends the last job. */
    public final int[] firstTask;

    /** By job, then stage; an operation's own setup is part of it. */
    public final int[] duration;

    public final int[] release;

    /** By job: its family, counted from 0. Kind {@link #kinds} stands for the start and the end of a stage's work. */
    public final int[] kind;

    public final int kinds;

    /** By stage. */
    public final int[] ready;

    /** No plan ends before the work that is already decided. */
    public final int settledEnd;

    /** By kind before, then kind after, then stage. */
    final int[] changeovers;

    private final int[] machine;
    private final int[] stageOfMachine;

    private Line(Problem p) {
        problem = p;
        machine = Objects.requireNonNull(Routes.stages(p));
        stages = machine.length;
        stageOfMachine = new int[p.machines];
        for (int stage = 0; stage < stages; stage++) {
            stageOfMachine[machine[stage]] = stage;
        }
        firstTask = Routes.firstTasks(p);
        jobs = firstTask.length - 1;
        duration = new int[jobs * stages];
        release = new int[jobs * stages];
        Arrays.fill(duration, ABSENT);
        kind = new int[jobs];
        Map<Integer, Integer> numbers = new HashMap<>();
        for (int job = 0; job < jobs; job++) {
            int family = p.traits.changeovers() ? p.family[firstTask[job]] : 0;
            kind[job] = numbers.computeIfAbsent(family, unseen -> numbers.size());
            for (int t = firstTask[job]; t < firstTask[job + 1]; t++) {
                duration[job * stages + stage(t)] = p.durations[t][0] + p.loading[t];
                release[job * stages + stage(t)] = Math.max(p.release[t], p.pinnedStart[t] - p.loading[t]);
            }
        }
        kinds = numbers.size();
        ready = Arrays.stream(machine).map(m -> p.ready[m]).toArray();
        settledEnd = Arrays.stream(p.settledEnd).max().orElse(0);
        changeovers = new int[(kinds + 1) * (kinds + 1) * stages];
    }

    /** The line of a problem that {@link #fit}s; null where the budget ran out while its changeovers were read. */
    public static @Nullable Line of(Problem problem, Budget budget) {
        Line line = new Line(problem);
        return !problem.traits.changeovers() || line.readChangeovers(budget) ? line : null;
    }

    /** Whether a problem is a line, whether or not its orders may be split. */
    public static Fit fit(Problem p, String reason) {
        if (p.objective != Objective.MAKESPAN) {
            return Fit.none("its objective is not the makespan");
        } else if (p.traits.flexible() || p.traits.machineless()) {
            return Fit.none("some operations do not have exactly one machine");
        } else if (p.traits.links()) {
            return Fit.none("some orders wait for others");
        }
        int[] stages = Routes.stages(p);
        if (stages == null || !Routes.areAlike(p, stages)) {
            return Fit.none("its orders do not pass the same machines in the same order");
        }
        long kinds = p.traits.changeovers() ? Arrays.stream(p.family).distinct().count() : 1;
        if (kinds * kinds * stages.length > MOST_CHANGEOVERS
                || (long) Routes.firstTasks(p).length * stages.length > MOST_CELLS) {
            return Fit.none("it has too many families or batches for a table of them");
        }
        String omitted = omitted(p.traits);
        return omitted == null ? Fit.exact(reason) : Fit.near(reason + ", but it also has " + omitted);
    }

    private static @Nullable String omitted(Traits traits) {
        if (traits.calendars()) {
            return "breaks in working time";
        } else if (traits.crew() || traits.resources()) {
            return traits.crew() ? "a setup crew" : "shared resources";
        } else if (traits.loading() && traits.changeovers()) {
            return "changeovers that wait for the work";
        }
        return traits.pins() ? "pinned starts" : null;
    }

    public int changeover(int stage, int fromKind, int toKind) {
        return changeovers[(fromKind * (kinds + 1) + toKind) * stages + stage];
    }

    /** The stage of a task of {@link #problem}. */
    public int stage(int task) {
        return stageOfMachine[problem.options[task][0]];
    }

    public int order(int job) {
        return problem.order[firstTask[job]];
    }

    /** Whether the job is one of the free batches of an order that may be split in another way. */
    public boolean isResizable(int job) {
        return problem.batches.freeBatch(firstTask[job]) >= 0 && problem.batches.splittable(order(job));
    }

    /** By stage: the durations of a resizable job, had it so many pieces. */
    public int[] durations(int job, int size) {
        int[] byStage = new int[stages];
        Arrays.fill(byStage, ABSENT);
        for (int t = firstTask[job]; t < firstTask[job + 1]; t++) {
            byStage[stage(t)] = problem.batches.duration(t, 0, size) + problem.loading[t];
        }
        return byStage;
    }

    private boolean readChangeovers(Budget budget) {
        int[] family = new int[kinds];
        for (int job = 0; job < jobs; job++) {
            family[kind[job]] = problem.family[firstTask[job]];
        }
        for (int from = 0; from <= kinds; from++) {
            if (from % 32 == 31 && budget.spent()) {
                return false;
            }
            for (int stage = 0; stage < stages; stage++) {
                int was = from == kinds ? problem.startFamily[machine[stage]] : family[from];
                for (int to = 0; to < kinds; to++) {
                    changeovers[(from * (kinds + 1) + to) * stages + stage] =
                            problem.changeover(machine[stage], was, family[to]);
                }
            }
        }
        return true;
    }
}
