package io.replan.solver.internal.engine;

import io.replan.shop.Objective;
import io.replan.solver.internal.rules.Feature;
import io.replan.solver.model.Budget;
import io.replan.solver.model.ChangeoverTable;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import io.replan.solver.model.Timeline;
import io.replan.solver.model.Timetable;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Lends a textbook makespan search to any shop in which only the last end counts. The search works on a copy of the shop
 * without what it cannot model, and its plan is then timed under every rule, as a start for the engine. The less the copy
 * leaves out, the more of the time it gets.
 */
public final class MakespanSeed implements Solver {
    /** The copy is close if the real rules delay a plan by less than this share of the working time. */
    private static final double CLOSE = 0.02;

    /** The share of its time that it takes for a copy that is not close. */
    private static final double DISTANT_SHARE = 0.2;

    /** So many tasks that need no machine may each be given one of their own. */
    private static final int MOST_STAND_INS = 200;

    private final Solver search;
    private final boolean withResources;

    /** With {@code withResources} where the search models shared resources and tasks that need no machine. */
    public MakespanSeed(Solver search, boolean withResources) {
        this.search = search;
        this.withResources = withResources;
    }

    @Override
    public String name() {
        return search.name();
    }

    @Override
    public Set<Feature> supports() {
        return withResources ? search.supports() : Set.of();
    }

    @Override
    public Fit fit(Problem p) {
        long machineless =
                Arrays.stream(p.options).filter(options -> options[0] < 0).count();
        if (Routing.finishers(p).length == 0
                || (withResources ? 2 * machineless <= p.tasks : machineless > Math.min(MOST_STAND_INS, p.tasks / 2))) {
            return Fit.none("it is no textbook makespan shop in disguise");
        }
        Fit fit = search.fit(plain(p));
        return fit.level() == Fit.Level.NONE ? fit : Fit.near("only its last end counts");
    }

    @Override
    public void solve(Incumbent incumbent, Budget budget, long seed) {
        Plan first = incumbent.best();
        Problem p = first.problem;
        Problem plain = plain(p);
        int[] machine = first.machine.clone();
        Arrays.setAll(machine, t -> machine[t] < 0 ? plain.options[t][0] : machine[t]);
        Incumbent own = new Incumbent(Timetable.plan(plain, first.sequence, machine), incumbent.isWarm());
        Routing routing = new Routing(first);
        boolean close = routing.clock.work(routing.span) <= (1 + CLOSE) * (double) own.best().cost;
        search.solve(own, budget.share(close ? 1 : DISTANT_SHARE).until(own::isOptimal), seed);
        Plan found = own.best();
        Arrays.setAll(machine, t -> found.machine[t] < p.machines ? found.machine[t] : Problem.NO_MACHINE);
        incumbent.offer(ListBuilder.following(
                p, Arrays.stream(found.start).asDoubleStream().toArray(), machine));
    }

    /** The copy: for the makespan, in working time, without pins, the crew, task limits, or resources if they are not wanted. */
    private Problem plain(Problem p) {
        int[][] options = p.options.clone();
        int machines = p.machines;
        for (int t = 0; t < p.tasks && !withResources; t++) {
            options[t] = options[t][0] < 0 ? new int[] {machines++} : options[t];
        }
        WorkClock clock = new WorkClock(p, p.traits.horizon());
        int[][] needs = withResources ? p.needs : new int[p.tasks][0];
        Problem.Tasks tasks = new Problem.Tasks(
                p.order,
                p.family,
                new int[p.tasks],
                Arrays.stream(p.release).map(clock::work).toArray(),
                p.loading,
                filled(p.tasks, Problem.UNPINNED),
                new boolean[p.tasks],
                p.before,
                options,
                p.durations,
                needs,
                withResources ? p.amounts : needs);
        Problem.Machines plant = new Problem.Machines(
                Arrays.stream(Arrays.copyOf(p.ready, machines)).map(clock::work).toArray(),
                Arrays.copyOf(p.startFamily, machines),
                new int[machines],
                filled(machines, Integer.MAX_VALUE),
                new Changeovers(p),
                new Timeline[1][machines + 1]);
        Problem.Pools pools = new Problem.Pools(
                p.capacity,
                0,
                withResources
                        ? p.holds.stream()
                                .filter(hold -> hold.resource() < p.resources)
                                .toList()
                        : List.of());
        long[] weight = IntStream.range(0, p.orders).mapToLong(o -> 1).toArray();
        return new Problem(
                tasks,
                plant,
                pools,
                new Problem.Goal(Objective.MAKESPAN, new int[p.orders], weight, new int[p.orders]),
                p.batches,
                p.rules);
    }

    private static int[] filled(int length, int value) {
        int[] values = new int[length];
        Arrays.fill(values, value);
        return values;
    }

    /** The shop's own, and none on the machines that the copy adds. */
    private record Changeovers(Problem p) implements ChangeoverTable {
        @Override
        public int ticks(int machine, int from, int to) {
            return machine < p.machines ? p.changeover(machine, from, to) : 0;
        }

        @Override
        public int longest() {
            return p.longestChangeover();
        }
    }
}
