package io.replan.bench.peer;

import ai.timefold.solver.core.api.domain.entity.PlanningEntity;
import ai.timefold.solver.core.api.domain.solution.PlanningEntityProperty;
import ai.timefold.solver.core.api.domain.solution.PlanningScore;
import ai.timefold.solver.core.api.domain.solution.PlanningSolution;
import ai.timefold.solver.core.api.domain.solution.ProblemFactCollectionProperty;
import ai.timefold.solver.core.api.domain.solution.cloner.SolutionCloner;
import ai.timefold.solver.core.api.domain.valuerange.ValueRangeProvider;
import ai.timefold.solver.core.api.domain.variable.PlanningListVariable;
import ai.timefold.solver.core.api.score.buildin.hardsoftlong.HardSoftLongScore;
import ai.timefold.solver.core.api.score.calculator.EasyScoreCalculator;
import io.replan.solver.model.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Timefold's list model: one planning list variable, of tasks or of each batch's first task. */
@PlanningSolution(solutionCloner = Sequence.class)
public class Sequence implements SolutionCloner<Sequence>, EasyScoreCalculator<Sequence, HardSoftLongScore> {
    /** A place in the list. */
    public static class Item {
        final int task;

        Item(int task) {
            this.task = task;
        }
    }

    /** The list. */
    @PlanningEntity
    public static class Line {
        @PlanningListVariable
        public List<Item> items = new ArrayList<>();
    }

    @ProblemFactCollectionProperty
    @ValueRangeProvider
    public List<Item> all;

    @PlanningEntityProperty
    public Line line = new Line();

    @PlanningScore
    public HardSoftLongScore score;

    ListDecoder decoder;

    @Override
    public HardSoftLongScore calculateScore(Sequence solution) {
        return solution.decoder.decode(solution.line.items);
    }

    @Override
    public Sequence cloneSolution(Sequence solution) {
        Sequence copy = new Sequence();
        copy.decoder = solution.decoder;
        copy.all = solution.all;
        copy.score = solution.score;
        copy.line.items.addAll(solution.line.items);
        return copy;
    }

    /** The best of a few dispatching rules, which trade an early start against urgency. */
    static Sequence first(PeerShop shop) {
        boolean choice = shop.model != PeerShop.Model.BATCHES && shop.p.traits.flexible();
        List<Integer> thrifts = !choice ? List.of(1) : shop.families > 0 ? List.of(1, 2, 3) : List.of(0, 1, 4);
        return thrifts.stream()
                .flatMap(thrift -> Stream.of(-0.02, 0.02, 0.2, 100.0).map(haste -> dispatch(shop, thrift, haste)))
                .max(Comparator.comparing(solution -> solution.score))
                .orElseThrow();
    }

    private static Sequence dispatch(PeerShop shop, int thrift, double haste) {
        Problem p = shop.p;
        Sequence solution = new Sequence();
        ListDecoder decoder = new ListDecoder(shop);
        solution.decoder = decoder;
        decoder.thrift = thrift;
        int[] waiting = Arrays.stream(p.before).mapToInt(links -> links.length).toArray();
        List<Integer> open = new ArrayList<>(
                IntStream.range(0, p.tasks).filter(t -> waiting[t] == 0).boxed().toList());
        decoder.reset();
        while (!open.isEmpty()) {
            int pick = -1;
            double least = Double.MAX_VALUE;
            for (int t : open) {
                decoder.choose(t);
                double urgency = shop.makespan
                        ? -shop.tail[t]
                        : (p.due[p.order[t]] + shop.tail[t]) / Math.max(1.0, (double) p.weight[p.order[t]]);
                double rank = decoder.start[t]
                        + thrift * (decoder.end[t] - decoder.start[t] - shop.options[t][1])
                        + haste * urgency;
                pick = rank < least ? t : pick;
                least = Math.min(least, rank);
            }
            open.remove(Integer.valueOf(pick));
            solution.line.items.add(new Item(pick));
            decoder.add(pick, false);
            if (shop.model != PeerShop.Model.BATCHES) {
                Arrays.stream(p.after[pick])
                        .filter(later -> --waiting[later] == 0)
                        .forEach(open::add);
            }
        }
        decoder.forgetLastList();
        solution.all = List.copyOf(solution.line.items);
        solution.score = solution.calculateScore(solution);
        return solution;
    }
}
