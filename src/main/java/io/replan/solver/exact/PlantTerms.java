package io.replan.solver.exact;

import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearArgument;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import com.google.ortools.sat.ReservoirConstraint;
import io.replan.solver.internal.rules.Prices;
import io.replan.solver.internal.rules.Stocks;
import io.replan.solver.model.Problem;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Materials and the terms of total cost in the model. Batches keep their sizes where a problem has either. */
record PlantTerms(CpModel model, Problem p, TaskVariables[] tasks, int horizon) {

    /** Where begun work has left a stock below zero, the model takes it as zero, which only allows more. */
    static void keepStock(CpModel model, TaskVariables[] tasks, Stocks stocks) {
        List<List<LinearArgument>> times = new ArrayList<>();
        List<List<Long>> changes = new ArrayList<>();
        for (List<Stocks.Change> given : stocks.given()) {
            times.add(new ArrayList<>());
            changes.add(new ArrayList<>());
            long level = 0;
            for (Stocks.Change change : given.stream()
                    .sorted(Comparator.comparingInt(Stocks.Change::at))
                    .toList()) {
                times.get(times.size() - 1).add(LinearExpr.constant(change.at()));
                changes.get(changes.size() - 1).add(Math.max(0, level + change.amount()) - Math.max(0, level));
                level += change.amount();
            }
        }
        for (int t = 0; t < tasks.length; t++) {
            for (Stocks.Amount take : stocks.takes()[t]) {
                times.get(take.material()).add(tasks[t].start());
                changes.get(take.material()).add(-take.amount());
            }
            for (Stocks.Amount gift : stocks.gives()[t]) {
                times.get(gift.material()).add(tasks[t].end());
                changes.get(gift.material()).add(gift.amount());
            }
        }
        for (int m = 0; m < stocks.materials(); m++) {
            List<Long> amounts = changes.get(m);
            long unit = Math.max(
                    1,
                    amounts.stream()
                            .map(BigInteger::valueOf)
                            .reduce(BigInteger.ZERO, BigInteger::gcd)
                            .longValue());
            ReservoirConstraint stock = model.addReservoirConstraint(
                    0,
                    amounts.stream()
                            .mapToLong(amount -> Math.max(0, amount / unit))
                            .sum());
            for (int k = 0; k < amounts.size(); k++) {
                stock.addEvent(times.get(m).get(k), amounts.get(k) / unit);
            }
        }
    }

    /** All of the cost but tardiness. */
    LinearExpr cost(Prices prices) {
        LinearExprBuilder sum = LinearExpr.newBuilder().add(prices.fixed());
        IntVar makespan = model.newIntVar(0, latest(), "");
        sum.addTerm(makespan, prices.makespan());
        for (int o = 0; o < p.orders; o++) {
            if (prices.counts()[o]) {
                model.addGreaterOrEqual(makespan, order(o, prices, sum));
            }
        }
        IntStream.range(0, p.tasks).forEach(t -> work(t, prices, sum));
        return sum.build();
    }

    /** Adds an order's terms, and returns its end. */
    private IntVar order(int o, Prices prices, LinearExprBuilder sum) {
        List<LinearArgument> ends = new ArrayList<>(List.of(LinearExpr.constant(p.settledEnd[o])));
        IntVar start =
                model.newIntVar(Math.min(0, prices.firstStart()[o]), Math.min(latest(), prices.firstStart()[o]), "");
        IntVar end = model.newIntVar(0, latest(), "");
        for (int t = 0; t < p.tasks; t++) {
            if (p.order[t] == o) {
                ends.add(tasks[t].end());
                model.addLessOrEqual(start, tasks[t].start());
            }
        }
        model.addMaxEquality(end, ends);
        model.addLessOrEqual(start, end);
        IntVar early = model.newIntVar(0, Math.max(0, p.due[o]), "");
        model.addGreaterOrEqual(early, LinearExpr.affine(end, -1, p.due[o]));
        BoolVar late = model.newBoolVar("");
        model.addLessOrEqual(end, p.due[o]).onlyEnforceIf(late.not());
        sum.addTerm(early, prices.earliness()[o]).addTerm(late, prices.late()[o]);
        sum.addTerm(end, prices.completion()[o] + prices.flow()[o]).addTerm(start, -prices.flow()[o]);
        return end;
    }

    private void work(int t, Prices prices, LinearExprBuilder sum) {
        TaskVariables task = tasks[t];
        sum.addTerm(task.setupWork(), prices.setup());
        for (int k = 0; k < p.options[t].length; k++) {
            int m = p.options[t][k];
            if (m >= 0 && prices.hire()[m] > 0) {
                IntVar setup = model.newIntVar(0, (long) p.loading[t] + p.longestChangeover(), "");
                model.addGreaterOrEqual(setup, task.setupWork()).onlyEnforceIf(task.on()[k]);
                sum.addTerm(setup, prices.hire()[m]).addTerm(task.on()[k], prices.hire()[m] * p.durations[t][k]);
            }
        }
    }

    private int latest() {
        return Arrays.stream(p.settledEnd).reduce(horizon, Math::max);
    }
}
