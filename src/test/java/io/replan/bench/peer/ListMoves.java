package io.replan.bench.peer;

import ai.timefold.solver.core.impl.domain.solution.descriptor.SolutionDescriptor;
import ai.timefold.solver.core.impl.heuristic.move.CompositeMove;
import ai.timefold.solver.core.impl.heuristic.move.Move;
import ai.timefold.solver.core.impl.heuristic.selector.move.generic.list.ListChangeMove;
import ai.timefold.solver.core.impl.heuristic.selector.move.generic.list.ListSwapMove;
import ai.timefold.solver.core.impl.heuristic.selector.move.generic.list.SubListChangeMove;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Moves in a {@link Sequence}. All keep the list in precedence order. */
public class ListMoves extends BiasedMoves<Sequence> {
    @Override
    Move<Sequence> pick(Sequence s, SolutionDescriptor<Sequence> descriptor, Random random) {
        PeerShop shop = s.decoder.shop;
        var variable = descriptor.getListVariableDescriptor();
        List<Sequence.Item> items = s.line.items;
        boolean batches = shop.model == PeerShop.Model.BATCHES;
        int size = items.size();
        int kind = random.nextInt(5);
        int step = ((int) Math.pow(size, random.nextDouble())) * (random.nextBoolean() ? 1 : -1);
        int block = batches && kind == 0 && size > 8 ? 2 + random.nextInt(6) : 1;
        int from = random.nextInt(size - block + 1);
        int to;
        if (batches) {
            boolean far = random.nextDouble() < (shop.makespan ? 0.5 : 0.1);
            to = far ? random.nextInt(size - block + 1) : Math.max(0, Math.min(size - block, from + step));
        } else if (!shop.p.traits.links() && (shop.bare || random.nextBoolean())) {
            return drag(s, descriptor, from, Integer.signum(step), random);
        } else {
            int low = reach(shop, items, from, -1);
            to = low + random.nextInt(reach(shop, items, from, 1) - low + 1);
            kind = kind >= 3 && Math.abs(reach(shop, items, to, from < to ? -1 : 1) - to) < Math.abs(from - to)
                    ? 0
                    : kind;
        }
        if (block > 1) {
            return new SubListChangeMove<>(variable, s.line, from, block, s.line, to, false);
        }
        return kind < 3
                ? new ListChangeMove<>(variable, s.line, from, s.line, to)
                : new ListSwapMove<>(variable, s.line, from, s.line, to);
    }

    /** Passes a few rivals for a machine, pushing the rest of the order ahead. */
    private static Move<Sequence> drag(
            Sequence s, SolutionDescriptor<Sequence> descriptor, int from, int way, Random random) {
        PeerShop shop = s.decoder.shop;
        List<Sequence.Item> items = s.line.items;
        int task = items.get(from).task;
        int machine = shop.options[task][2 * random.nextInt(shop.options[task].length / 2)];
        List<Integer> pushed = new ArrayList<>(List.of(from));
        int to = from;
        for (int left = (int) Math.pow(4, random.nextDouble());
                left > 0 && to + way >= 0 && to + way < items.size(); ) {
            to += way;
            int other = items.get(to).task;
            if (shop.p.order[other] == shop.p.order[task]) {
                pushed.add(0, to);
            } else if (machine < 0 || shop.length[machine][other] >= 0) {
                left--;
            }
        }
        List<Move<Sequence>> moves = new ArrayList<>();
        for (int at : pushed) {
            moves.add(new ListChangeMove<>(
                    descriptor.getListVariableDescriptor(), s.line, at, s.line, to - way * moves.size()));
        }
        return CompositeMove.buildMove(moves);
    }

    /** How far a task can go before it meets one that it waits for, or that waits for it. */
    private static int reach(PeerShop shop, List<Sequence.Item> items, int from, int way) {
        int task = items.get(from).task;
        int at = from;
        for (; at + way >= 0 && at + way < items.size(); at += way) {
            int other = items.get(at + way).task;
            for (int later : shop.p.after[way > 0 ? task : other]) {
                if (later == (way > 0 ? other : task)) {
                    return at;
                }
            }
        }
        return at;
    }
}
