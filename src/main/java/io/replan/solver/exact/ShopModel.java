package io.replan.solver.exact;

import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CircuitConstraint;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CumulativeConstraint;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.IntervalVar;
import com.google.ortools.sat.LinearArgument;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import com.google.ortools.sat.Literal;
import com.google.ortools.util.Domain;
import io.replan.shop.Objective;
import io.replan.solver.internal.rules.Lags;
import io.replan.solver.internal.rules.Prices;
import io.replan.solver.internal.rules.Stocks;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The interval model of a problem, one method for each rule of the contract. Pins, maximum waits and task limits are hard here. */
final class ShopModel {
    /** On a machine, {@code to} comes straight after {@code from}, or first where that is -1. */
    record Arc(int from, int to, Literal taken) {}

    final CpModel model = new CpModel();
    final Problem p;
    final TaskVariables[] tasks;
    final List<Arc> arcs = new ArrayList<>();

    private final Scope scope;
    private final Working working;
    private final List<List<Integer>> onMachine = new ArrayList<>();
    private final List<List<IntervalVar>> lanes = new ArrayList<>();
    private final CumulativeConstraint[] pools;
    private final Map<Integer, List<IntVar>> sizes = new HashMap<>();
    private final LinearExpr cost;

    ShopModel(Scope scope) {
        this.scope = scope;
        p = scope.problem();
        working = new Working(model, scope.horizon());
        tasks = new TaskVariables[p.tasks];
        pools = new CumulativeConstraint[p.resources + 1];
        Arrays.setAll(pools, r -> model.addCumulative(r < p.resources ? p.capacity[r] : p.crew));
        p.holds.forEach(hold -> pools[hold.resource()].addDemand(
                model.newFixedInterval(hold.from(), (long) hold.until() - hold.from(), ""), hold.amount()));
        for (int m = 0; m < p.machines; m++) {
            onMachine.add(new ArrayList<>());
            lanes.add(new ArrayList<>());
        }
        for (int t = 0; t < p.tasks; t++) {
            tasks[t] = variables(t);
            processing(t);
            setup(t);
            arrival(t);
        }
        IntStream.range(0, p.machines).forEach(this::machine);
        sizes.forEach(this::batchSizes);
        Stocks stocks = p.rules.stocks();
        if (stocks != null) {
            PlantTerms.keepStock(model, tasks, stocks);
        }
        cost = cost();
        model.minimize(cost);
    }

    /** Looks only for plans better than a known one that breaks no rule, starting the search near it. */
    void improveOn(Plan known, long bound) {
        if (known.violation > 0) {
            return;
        }
        model.addLinearConstraint(cost, bound, Math.max(bound, known.cost - 1));
        for (int t = 0; t < p.tasks && known.problem == p; t++) {
            model.addHint(tasks[t].start(), known.start[t]);
            for (int k = 0; k < p.options[t].length && p.options[t].length > 1; k++) {
                model.addHint(tasks[t].on()[k], p.options[t][k] == known.machine[t]);
            }
        }
    }

    private TaskVariables variables(int t) {
        Literal present = model.trueLiteral();
        IntVar pieces = null;
        int order = p.order[t];
        if (scope.resized().get(order) && p.batches.freeBatch(t) >= 0) {
            boolean first = p.batches.step(t) == 0;
            present = first ? model.newBoolVar("") : tasks[t - 1].present();
            pieces = first ? batchSize(order, present) : tasks[t - 1].pieces();
        }
        Literal[] on = {present};
        if (p.options[t].length > 1) {
            on = Stream.generate(() -> model.newBoolVar(""))
                    .limit(p.options[t].length)
                    .toArray(Literal[]::new);
            model.addExactlyOne(
                    Stream.concat(Arrays.stream(on), Stream.of(present.not())).toList());
        }
        IntVar start = time();
        boolean changes = p.traits.changeovers() && p.options[t][0] >= 0;
        if (!changes && p.loading[t] == 0) {
            return new TaskVariables(present, pieces, on, start, start, start, time(), LinearExpr.constant(0));
        }
        LinearArgument work = changes
                ? model.newIntVar(p.loading[t], (long) p.loading[t] + p.longestChangeover(), "")
                : LinearExpr.constant(p.loading[t]);
        return new TaskVariables(present, pieces, on, time(), time(), start, time(), work);
    }

    private IntVar batchSize(int order, Literal present) {
        IntVar size = model.newIntVar(0, Math.min(Scope.pieces(p, order), p.batches.maxBatch(order)), "");
        model.addGreaterOrEqual(size, p.batches.minBatch(order)).onlyEnforceIf(present);
        model.addEquality(size, 0).onlyEnforceIf(present.not());
        sizes.computeIfAbsent(order, unused -> new ArrayList<>()).add(size);
        return size;
    }

    /** Batches are alike but for their size, so they are numbered by falling size. */
    private void batchSizes(int order, List<IntVar> batches) {
        model.addEquality(LinearExpr.sum(batches.toArray(IntVar[]::new)), Scope.pieces(p, order));
        for (int b = 1; b < batches.size(); b++) {
            model.addGreaterOrEqual(batches.get(b - 1), batches.get(b));
        }
    }

    private void processing(int t) {
        TaskVariables task = tasks[t];
        boolean plain = task.pieces() == null && Arrays.stream(p.options[t]).allMatch(m -> p.timeline(t, m) == null);
        IntVar length = plain
                ? model.newIntVarFromDomain(
                        Domain.fromValues(
                                Arrays.stream(p.durations[t]).asLongStream().toArray()),
                        "")
                : time();
        IntervalVar work = model.newOptionalIntervalVar(task.start(), length, task.end(), task.present(), "");
        for (int k = 0; k < p.needs[t].length; k++) {
            pools[p.needs[t][k]].addDemand(work, p.amounts[t][k]);
        }
        for (int k = 0; k < p.options[t].length; k++) {
            int m = p.options[t][k];
            LinearArgument duration = duration(t, k);
            Timeline time = p.durations[t][k] == 0 ? null : p.timeline(t, m);
            working.require(time, task.start(), task.end(), duration, task.on()[k]);
            if (time == null || p.unbroken[t]) {
                model.addEquality(length, duration).onlyEnforceIf(task.on()[k]);
            }
            if (m >= 0) {
                model.addGreaterOrEqual(task.begin(), p.ready[m]).onlyEnforceIf(task.on()[k]);
                onMachine.get(m).add(t);
                lanes.get(m)
                        .add(
                                plain && task.begin() == task.start()
                                        ? model.newOptionalFixedSizeIntervalVar(
                                                task.start(), p.durations[t][k], task.on()[k], "")
                                        : model.newOptionalIntervalVar(
                                                task.begin(), heldFor(t, k), task.end(), task.on()[k], ""));
            }
        }
    }

    private IntVar heldFor(int t, int option) {
        long least = p.loading[t]
                + (long)
                        (tasks[t].pieces() == null
                                ? p.durations[t][option]
                                : p.batches.duration(t, option, p.batches.minBatch(p.order[t])));
        return model.newIntVar(least, Math.max(least, scope.horizon()), "");
    }

    private LinearArgument duration(int t, int option) {
        IntVar pieces = tasks[t].pieces();
        if (pieces == null) {
            return LinearExpr.constant(p.durations[t][option]);
        }
        long[] bySize = IntStream.rangeClosed(0, Scope.pieces(p, p.order[t]))
                .mapToLong(size -> p.batches.duration(t, option, size))
                .toArray();
        long each = bySize[1] - bySize[0];
        if (IntStream.range(0, bySize.length).allMatch(size -> bySize[size] == bySize[0] + each * size)) {
            return LinearExpr.affine(pieces, each, bySize[0]);
        }
        IntVar duration = model.newIntVar(0, bySize[bySize.length - 1], "");
        model.addElement(pieces, bySize, duration);
        return duration;
    }

    private void setup(int t) {
        TaskVariables task = tasks[t];
        if (task.begin() == task.start()) {
            return;
        }
        BoolVar needed = model.newBoolVar("");
        model.addGreaterThan(task.setupWork(), 0).onlyEnforceIf(needed);
        model.addEquality(task.setupWork(), 0).onlyEnforceIf(needed.not());
        model.addEquality(task.begin(), task.start()).onlyEnforceIf(needed.not());
        model.addLessOrEqual(task.begin(), task.setupEnd());
        model.addLessOrEqual(task.setupEnd(), task.start());
        for (int k = 0; k < p.options[t].length; k++) {
            working.require(
                    p.timeline(t, p.options[t][k]),
                    task.begin(),
                    task.setupEnd(),
                    task.setupWork(),
                    task.on()[k],
                    needed);
        }
        if (p.crew > 0) {
            LinearArgument length = p.traits.calendars() ? time() : task.setupWork();
            pools[p.resources].addDemand(
                    model.newOptionalIntervalVar(task.begin(), length, task.setupEnd(), task.present(), ""), 1);
        }
    }

    private void arrival(int t) {
        TaskVariables task = tasks[t];
        IntVar arrival = p.loading[t] > 0 ? task.begin() : task.start();
        model.addGreaterOrEqual(arrival, p.release[t]).onlyEnforceIf(task.present());
        Lags lags = p.rules.lags();
        for (int earlier : p.before[t]) {
            Literal[] both = {task.present(), tasks[earlier].present()};
            boolean direct = lags != null && lags.isDirect(p, earlier, t);
            model.addGreaterOrEqual(
                            arrival,
                            LinearExpr.affine(tasks[earlier].end(), 1, lags != null && direct ? lags.minWait()[t] : 0))
                    .onlyEnforceIf(both);
            if (lags != null && direct && lags.maxWait()[t] != Lags.ANY_WAIT) {
                model.addLessOrEqual(task.start(), LinearExpr.affine(tasks[earlier].end(), 1, lags.maxWait()[t]))
                        .onlyEnforceIf(both);
            }
        }
        if (lags != null && lags.latestStart()[t] != Lags.ANY_WAIT) {
            model.addLessOrEqual(task.start(), lags.latestStart()[t]);
        }
        if (p.pinnedStart[t] != Problem.UNPINNED) {
            model.addEquality(task.start(), p.pinnedStart[t]);
        }
    }

    private void machine(int m) {
        model.addNoOverlap(lanes.get(m));
        List<Integer> here = onMachine.get(m);
        Literal[] on = here.stream()
                .map(t -> tasks[t].on()[Arrays.binarySearch(p.options[t], m)])
                .toArray(Literal[]::new);
        if (p.traits.taskLimits()) {
            model.addLinearConstraint(LinearExpr.sum(on), p.minTasks[m], Math.max(p.minTasks[m], p.maxTasks[m]));
        }
        if (p.traits.changeovers()) {
            changeovers(m, here, on);
        }
    }

    /** A circuit through the machine's tasks; node 0 is the machine as it stands. */
    private void changeovers(int m, List<Integer> here, Literal[] on) {
        CircuitConstraint tour = model.addCircuit();
        BoolVar unused = model.newBoolVar("");
        tour.addArc(0, 0, unused);
        for (int b = 0; b < on.length; b++) {
            int to = here.get(b);
            tour.addArc(b + 1, b + 1, on[b].not());
            tour.addArc(b + 1, 0, model.newBoolVar(""));
            model.addImplication(unused, on[b].not());
            for (int a = -1; a < on.length; a++) {
                if (a != b) {
                    int from = a < 0 ? -1 : here.get(a);
                    BoolVar arc = model.newBoolVar("");
                    tour.addArc(a + 1, b + 1, arc);
                    arcs.add(new Arc(from, to, arc));
                    long work = (long) p.loading[to]
                            + p.changeover(m, a < 0 ? p.startFamily[m] : p.family[from], p.family[to]);
                    model.addEquality(tasks[to].setupWork(), work).onlyEnforceIf(arc);
                    if (a >= 0) {
                        model.addGreaterOrEqual(tasks[to].begin(), tasks[from].end())
                                .onlyEnforceIf(arc);
                    }
                }
            }
        }
    }

    private LinearExpr cost() {
        boolean makespan = p.objective == Objective.MAKESPAN;
        IntVar[] late = new IntVar[makespan ? 1 : p.orders];
        LinearExprBuilder sum = LinearExpr.newBuilder();
        for (int o = 0; o < late.length; o++) {
            long least = makespan ? p.cost(p.settledEnd) : Math.max(0, (long) p.settledEnd[o] - p.due[o]);
            late[o] = model.newIntVar(least, Math.max(least, (long) scope.horizon() - p.due[o]), "");
            sum.addTerm(late[o], p.weight[o]);
        }
        for (int t = 0; t < p.tasks; t++) {
            model.addGreaterOrEqual(
                            late[makespan ? 0 : p.order[t]], LinearExpr.affine(tasks[t].end(), 1, -p.due[p.order[t]]))
                    .onlyEnforceIf(tasks[t].present());
        }
        Prices prices = p.rules.prices();
        return prices == null
                ? sum.build()
                : sum.add(new PlantTerms(model, p, tasks, scope.horizon()).cost(prices))
                        .build();
    }

    private IntVar time() {
        return model.newIntVar(0, scope.horizon(), "");
    }
}
