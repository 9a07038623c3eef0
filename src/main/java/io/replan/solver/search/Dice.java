package io.replan.solver.search;

/**
 * Seeded random numbers. For one thread.
 *
 * @deprecated no solver takes one; use {@link java.util.SplittableRandom}
 */
@Deprecated
public final class Dice {
    private final io.replan.solver.internal.engine.Dice dice;

    public Dice(long seed, int lane) {
        dice = new io.replan.solver.internal.engine.Dice(seed, lane);
    }

    /** From 0 up to, but without, a positive bound. */
    public int below(int bound) {
        return dice.below(bound);
    }

    /** Above 0 and at most 1. */
    public double fraction() {
        return dice.fraction();
    }

    public boolean chance(double probability) {
        return dice.chance(probability);
    }

    /** 0 half of the time, 1 a quarter of the time, and so on. */
    public int halving() {
        return dice.halving();
    }
}
