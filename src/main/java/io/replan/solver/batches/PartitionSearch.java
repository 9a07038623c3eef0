package io.replan.solver.batches;

import io.replan.solver.model.Budget;
import io.replan.solver.search.flowline.Layout;
import io.replan.solver.search.flowline.Line;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The paper's branch and bound. Lots take turns in a rule's order, one batch each, and a lot's batches never grow; the
 * search picks each lot's partition. It branches depth first on one batch's size at a time, so partitions that begin
 * alike are pruned together and none is ever listed. Its best plan is the best under the rule, not for the shop.
 */
final class PartitionSearch {
    /** Where a batch could have more sizes than this, only so many are tried, evenly spaced. */
    private static final int MOST_SIZES = 32;

    /** The search recurses once for each batch. */
    private static final int MOST_BATCHES = 1000;

    private static final int CELLS_A_QUESTION = 10_000;

    private final Lots lots;
    private final Line line;
    private final Lot[] turns;
    private final Budget budget;

    /** By turn: the pieces in no batch yet, the size of the last batch, and how many more batches there may be. */
    private final int[] left;

    private final int[] lastSize;
    private final int[] spare;

    /** By depth: whose turn the batch is, and its size. */
    private final int[] turnAt;

    private final int[] sizeAt;

    /** By depth, then stage: when the stage is free, and its last kind. */
    private final int[][] free;

    private final int[][] kind;
    private final RemainderBound bound;
    private int record;
    private @Nullable Layout best;
    private int cells;
    private boolean stopped;

    /** Looks only for plans that end before {@code record}. */
    PartitionSearch(Lots lots, Rule rule, int record, Budget budget) {
        this.lots = lots;
        this.record = record;
        this.budget = budget;
        line = lots.line;
        turns = rule.order(lots).toArray(Lot[]::new);
        left = Arrays.stream(turns).mapToInt(lot -> lot.pieces).toArray();
        lastSize = left.clone();
        spare = Arrays.stream(turns).mapToInt(lot -> lot.mostBatches).toArray();
        turnAt = new int[lots.room + 1];
        sizeAt = new int[lots.room + 1];
        free = new int[lots.room + 1][line.stages];
        kind = new int[lots.room + 1][line.stages];
        bound = new RemainderBound(line, turns);
        free[0] = line.ready.clone();
        Arrays.fill(kind[0], line.kinds);
        for (int job : lots.underWay) {
            pass(0, 0, job, Arrays.copyOfRange(line.duration, job * line.stages, (job + 1) * line.stages));
        }
    }

    /** The best layout that it found below the record, if any. */
    @Nullable
    Layout run() {
        int most = Arrays.stream(spare).max().orElse(1);
        for (int count = 1; count <= most && !stopped; count++) {
            complete(0, 0, count);
        }
        if (lots.room <= MOST_BATCHES) {
            branch(0, 0);
        }
        return best;
    }

    private void branch(int depth, int from) {
        int turn = nextTurn(left, from);
        if (turn < 0) {
            keep(depth);
            return;
        }
        if (depth > 0 && depth < turns.length) {
            complete(depth, turn, 1);
        }
        Lot lot = turns[turn];
        int pieces = left[turn];
        int largest = Math.min(pieces, lastSize[turn]);
        int smallest = Math.max(lot.minBatch, (pieces - 1) / spare[turn] + 1);
        int was = lastSize[turn];
        spare[turn]--;
        for (int size = smallest; size <= largest && !stopped; size += 1 + (largest - smallest) / MOST_SIZES) {
            left[turn] = pieces - size;
            lastSize[turn] = size;
            if (fewestBatches(turn) * (long) lot.minBatch <= left[turn]) {
                place(depth, turn, size);
                spend(turns.length);
                if (bound.of(free[depth + 1], kind[depth + 1], left) < record) {
                    branch(depth + 1, turn + 1);
                }
            }
        }
        spare[turn]++;
        left[turn] = pieces;
        lastSize[turn] = was;
    }

    private int fewestBatches(int turn) {
        return (left[turn] + lastSize[turn] - 1) / lastSize[turn];
    }

    /** The upper bound: what is left of each lot goes in even batches, {@code count} of them or as near as it may. */
    private void complete(int from, int firstTurn, int count) {
        int[] pieces = left.clone();
        int[] batches = new int[turns.length];
        Arrays.setAll(batches, turn -> Math.max(fewestBatches(turn), Math.min(count, spare[turn])));
        int depth = from;
        for (int turn = nextTurn(pieces, firstTurn); turn >= 0; turn = nextTurn(pieces, turn + 1)) {
            int size = (pieces[turn] - 1) / batches[turn]-- + 1;
            pieces[turn] -= size;
            place(depth++, turn, size);
        }
        keep(depth);
    }

    private static int nextTurn(int[] pieces, int from) {
        for (int k = 0; k < pieces.length; k++) {
            int turn = (from + k) % pieces.length;
            if (pieces[turn] > 0) {
                return turn;
            }
        }
        return -1;
    }

    private void place(int depth, int turn, int size) {
        turnAt[depth] = turn;
        sizeAt[depth] = size;
        pass(depth, depth + 1, turns[turn].job, turns[turn].durations(size));
        spend(1);
    }

    private void pass(int from, int to, int job, int[] durations) {
        int time = 0;
        for (int stage = 0; stage < line.stages; stage++) {
            boolean visits = durations[stage] != Line.ABSENT;
            if (visits) {
                int set = free[from][stage] + line.changeover(stage, kind[from][stage], line.kind[job]);
                time = Math.max(Math.max(time, set), line.release[job * line.stages + stage]) + durations[stage];
            }
            free[to][stage] = visits ? time : free[from][stage];
            kind[to][stage] = visits ? line.kind[job] : kind[from][stage];
        }
    }

    private void keep(int depth) {
        int makespan = line.settledEnd;
        for (int time : free[depth]) {
            makespan = Math.max(makespan, time);
        }
        if (makespan < record) {
            record = makespan;
            Layout layout = lots.begin();
            for (int at = 0; at < depth; at++) {
                turns[turnAt[at]].append(layout, sizeAt[at]);
            }
            best = layout;
        }
    }

    private void spend(int rows) {
        cells += rows * line.stages;
        if (cells > CELLS_A_QUESTION) {
            cells = 0;
            stopped = budget.spent();
        }
    }
}
