package io.replan.solver.duedate;

import io.replan.solver.model.Budget;

/**
 * The paper's algorithm A. It moves one job that is on time from a machine with more late jobs to one with fewer. Each
 * tick moved gains one, until the giver's overhang or the taker's reserve is used up.
 */
final class SingleMoves {

    /** The paper's moves, by what they use up. */
    private enum Move {
        /** 1P-0P-Delta: the giver's first late job comes on time, and the taker gets no more late ones. */
        CLEARS_OVERHANG,
        /** 1P-0P-R-Delta: the taker's reserve is filled, and the giver has no fewer late jobs. */
        FILLS_RESERVE,
        /** 1P-0P-R: both shrink. */
        SHRINKS_BOTH;

        boolean suits(long length, long overhang, long reserve) {
            return switch (this) {
                case CLEARS_OVERHANG -> length >= overhang && length <= reserve;
                case FILLS_RESERVE -> length >= reserve && length <= overhang;
                case SHRINKS_BOTH -> length <= overhang && length <= reserve;
            };
        }
    }

    private final Presses presses;
    private final Queues plan;
    private final int[] moved = new int[1];

    private SingleMoves(Presses presses, Queues plan) {
        this.presses = presses;
        this.plan = plan;
    }

    static void improve(Presses presses, Queues plan, Budget budget) {
        SingleMoves moves = new SingleMoves(presses, plan);
        for (long before = Long.MAX_VALUE; plan.tardiness() < before; ) {
            before = plan.tardiness();
            for (Move move : Move.values()) {
                for (int giver = 0; giver < presses.machines && !budget.spent(); giver++) {
                    moves.give(giver, move);
                }
            }
        }
    }

    private void give(int giver, Move move) {
        for (int taker = 0; taker < presses.machines; taker++) {
            if (plan.late[taker] < plan.late[giver] && plan.reserve[taker] > 0) {
                for (int at = plan.onTime(giver) - 1; at >= 0; at--) {
                    moved[0] = plan.queue[giver][at];
                    if (move.suits(presses.length[moved[0]], plan.overhang[giver], plan.reserve[taker])) {
                        plan.tryExchange(giver, taker, moved, 1, -1);
                        break;
                    }
                }
            }
        }
    }
}
