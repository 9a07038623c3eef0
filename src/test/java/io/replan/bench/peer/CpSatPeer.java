package io.replan.bench.peer;

import com.google.ortools.Loader;
import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CircuitConstraint;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverSolutionCallback;
import com.google.ortools.sat.CpSolverStatus;
import com.google.ortools.sat.CumulativeConstraint;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.IntervalVar;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import com.google.ortools.sat.Literal;
import com.google.ortools.util.Domain;
import io.replan.solver.Dispatch;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The usual CP-SAT interval model, started from the best dispatching rule's plan. Its clock starts after both are built. */
public final class CpSatPeer {
    /** Its search is built for at least so many, even on fewer cores. */
    private static final int WORKERS = 8;

    private static final double STARTING_SECONDS = 3;

    private record Arc(int machine, int from, int to) {}

    private final Map<Arc, BoolVar> arcs = new LinkedHashMap<>();
    private final PeerShop shop;
    private final Problem p;
    private final CpModel model = new CpModel();
    private final int horizon;
    private final IntVar[] start;
    private final IntVar[] end;
    private final IntVar[] setup;

    /** By task and machine; null where it cannot run there. */
    private final Literal[][] on;

    private final List<List<IntervalVar>> lanes;
    private final List<CumulativeConstraint> pools;
    private final CumulativeConstraint setters;

    private CpSatPeer(Problem problem) {
        shop = new PeerShop(problem);
        p = shop.p;
        horizon = p.traits.horizon();
        start = new IntVar[p.tasks];
        end = new IntVar[p.tasks];
        setup = new IntVar[p.tasks];
        on = new Literal[p.tasks][p.machines];
        lanes = Stream.<List<IntervalVar>>generate(ArrayList::new)
                .limit(p.machines)
                .toList();
        pools = Arrays.stream(p.capacity).mapToObj(model::addCumulative).toList();
        setters = p.crew > 0 ? model.addCumulative(p.crew) : null;
        IntStream.range(0, p.tasks).forEach(this::addTask);
        lanes.forEach(model::addNoOverlap);
        IntStream.range(0, shop.families > 0 ? p.machines : 0).forEach(this::addTour);
        addObjective();
    }

    public static Trace solve(Problem problem, double seconds) {
        Loader.loadNativeLibraries();
        CpSatPeer peer = new CpSatPeer(problem);
        Trace trace = new Trace();
        CpSolver starter = peer.startFrom(Dispatch.plan(peer.p));
        if (starter != null) {
            trace.found(0, Math.round(starter.objectiveValue()));
        }
        CpSolver solver = new CpSolver();
        solver.getParameters().setMaxTimeInSeconds(seconds).setNumWorkers(WORKERS);
        CpSolverStatus status = solver.solve(peer.model, new CpSolverSolutionCallback() {
            @Override
            public void onSolutionCallback() {
                trace.found(wallTime(), Math.round(objectiveValue()));
            }
        });
        return status == CpSolverStatus.OPTIMAL || status == CpSolverStatus.FEASIBLE
                ? trace.endingWith(peer.plan(solver))
                : starter == null ? trace : trace.endingWith(peer.plan(starter));
    }

    /**
     * Has the solver fill in every variable for a plan's machines and sequences, and makes that the model's hint. Returns
     * the solver that did, or null where the model has no such plan.
     */
    private CpSolver startFrom(Plan first) {
        int[] previous = new int[p.tasks];
        int[] last = new int[p.machines];
        Arrays.fill(last, -1);
        CpModel fixed = model.getClone();
        for (int t : first.sequence) {
            int m = first.machine[t];
            if (m >= 0) {
                fixed.addEquality(on[t][m], 1);
                previous[t] = last[m];
                last[m] = t;
                if (previous[t] >= 0) {
                    fixed.addLessOrEqual(end[previous[t]], start[t]);
                }
            }
            model.addHint(start[t], shop.calendar == null ? first.start[t] : shop.calendar.workedBy(first.start[t]));
        }
        arcs.forEach((arc, literal) -> fixed.addEquality(
                literal, first.machine[arc.to()] == arc.machine() && previous[arc.to()] == arc.from() ? 1 : 0));
        fixed.getBuilder().setSolutionHint(model.model().getSolutionHint());
        model.clearHints();
        CpSolver starter = new CpSolver();
        starter.getParameters()
                .setMaxTimeInSeconds(STARTING_SECONDS)
                .setNumWorkers(WORKERS)
                .setRelativeGapLimit(0.02);
        CpSolverStatus status = starter.solve(fixed);
        if (status != CpSolverStatus.OPTIMAL && status != CpSolverStatus.FEASIBLE) {
            return null;
        }
        List<Long> values = starter.response().getSolutionList();
        IntStream.range(0, values.size())
                .forEach(v ->
                        model.getBuilder().getSolutionHintBuilder().addVars(v).addValues(values.get(v)));
        return starter;
    }

    /** The moment of a time in working time: that time, and every break that it lies after. */
    private LinearExprBuilder moment(IntVar work) {
        LinearExprBuilder moment = LinearExpr.newBuilder().add(work);
        Timeline calendar = shop.calendar;
        for (int s = 0; calendar != null && calendar.workedBy(calendar.opens(s)) < horizon; s++) {
            int worked = calendar.workedBy(calendar.opens(s));
            BoolVar after = model.newBoolVar("");
            model.addLessOrEqual(work, worked).onlyEnforceIf(after.not());
            model.addGreaterThan(work, worked).onlyEnforceIf(after);
            moment.addTerm(after, calendar.opens(s) - (s == 0 ? 0 : calendar.closes(s - 1)));
        }
        return moment;
    }

    private void addTask(int t) {
        int own = p.loading[t];
        start[t] = model.newIntVar((long) shop.release[t] + own, horizon, "");
        end[t] = model.newIntVar(shop.release[t], horizon, "");
        boolean varies = p.crew > 0 && shop.families > 0;
        setup[t] = varies ? model.newIntVar(own, horizon, "") : model.newConstant(own);
        IntVar begin = start[t];
        if (varies || own > 0) {
            begin = model.newIntVar(0, horizon, "");
            IntervalVar loading = model.newIntervalVar(begin, setup[t], start[t], "");
            if (setters != null) {
                setters.addDemand(loading, 1);
            }
        }
        IntVar size = model.newIntVarFromDomain(
                Domain.fromValues(Arrays.stream(p.durations[t]).asLongStream().toArray()), "");
        IntervalVar work = model.newIntervalVar(start[t], size, end[t], "");
        LinearExpr loaded = LinearExpr.affine(start[t], 1, -own);
        for (int k = 0; k < p.options[t].length && p.options[t][k] >= 0; k++) {
            int m = p.options[t][k];
            on[t][m] = p.options[t].length == 1 ? model.trueLiteral() : model.newBoolVar("");
            model.addEquality(size, p.durations[t][k]).onlyEnforceIf(on[t][m]);
            model.addGreaterOrEqual(begin, shop.ready[m]).onlyEnforceIf(on[t][m]);
            lanes.get(m)
                    .add(model.newOptionalFixedSizeIntervalVar(loaded, (long) p.durations[t][k] + own, on[t][m], ""));
        }
        if (p.options[t][0] >= 0) {
            model.addExactlyOne(Arrays.stream(on[t]).filter(Objects::nonNull).toList());
        }
        for (int k = 0; k < p.needs[t].length; k++) {
            pools.get(p.needs[t][k]).addDemand(work, p.amounts[t][k]);
        }
        for (int earlier : p.before[t]) {
            model.addLessOrEqual(end[earlier], loaded);
        }
        if (p.batches.freeBatch(t) > 0) {
            // An order's batches keep their order, which breaks the symmetry.
            int twin = t - 1;
            while (p.batches.step(twin) != p.batches.step(t)) {
                twin--;
            }
            model.addLessOrEqual(end[twin], loaded);
        }
    }

    private void addTour(int m) {
        CircuitConstraint tour = model.addCircuit();
        tour.addArc(0, 0, model.newBoolVar(""));
        int[] here = IntStream.range(0, p.tasks).filter(t -> on[t][m] != null).toArray();
        for (int to : here) {
            tour.addArc(to + 1, to + 1, on[to][m].not());
            tour.addArc(to + 1, 0, model.newBoolVar(""));
            IntStream.concat(IntStream.of(-1), Arrays.stream(here))
                    .filter(from -> from != to)
                    .forEach(from -> {
                        long gap = (long) p.changeover(m, from < 0 ? p.startFamily[m] : p.family[from], p.family[to])
                                + p.loading[to];
                        BoolVar arc = model.newBoolVar("");
                        tour.addArc(from + 1, to + 1, arc);
                        arcs.put(new Arc(m, from, to), arc);
                        model.addGreaterOrEqual(
                                        start[to],
                                        from < 0
                                                ? LinearExpr.constant(shop.ready[m] + gap)
                                                : LinearExpr.affine(end[from], 1, gap))
                                .onlyEnforceIf(arc);
                        if (p.crew > 0) {
                            model.addEquality(setup[to], gap).onlyEnforceIf(arc);
                        }
                    });
        }
    }

    private void addObjective() {
        int latest = shop.moment(horizon);
        IntVar span = model.newIntVar(0, latest, "");
        LinearExprBuilder sum = LinearExpr.newBuilder();
        for (int t = 0; t < p.tasks; t++) {
            int order = p.order[t];
            if (t + 1 == p.tasks || p.order[t + 1] != order) {
                IntVar late = shop.makespan ? span : model.newIntVar(0, (long) latest + Math.max(0, -p.due[order]), "");
                model.addGreaterOrEqual(late, moment(end[t]).add(shop.makespan ? 0 : -p.due[order]));
                sum.addTerm(late, p.weight[order]);
            }
        }
        model.minimize(shop.makespan ? span : sum);
    }

    private Plan plan(CpSolver solver) {
        int[] starts = Arrays.stream(start)
                .mapToInt(variable -> (int) solver.value(variable))
                .toArray();
        int[] machine = new int[p.tasks];
        Arrays.setAll(
                machine,
                t -> IntStream.range(0, p.machines)
                        .filter(m -> on[t][m] != null && solver.booleanValue(on[t][m]))
                        .findFirst()
                        .orElse(-1));
        int[] setups = p.loading.clone();
        int[] family = p.startFamily.clone();
        IntStream.range(0, p.tasks)
                .filter(t -> machine[t] >= 0)
                .boxed()
                .sorted(Comparator.comparingInt(t -> starts[t]))
                .forEach(t -> {
                    setups[t] += p.changeover(machine[t], family[machine[t]], p.family[t]);
                    family[machine[t]] = p.family[t];
                });
        return shop.plan(
                machine,
                IntStream.range(0, p.tasks).map(t -> starts[t] - setups[t]).toArray(),
                setups,
                starts);
    }
}
