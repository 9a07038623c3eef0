package io.replan.solver.internal.engine;

import java.util.stream.IntStream;

/** A small, quick source of random numbers for inner loops (Steele, Lea and Flood's SplitMix). For one thread. */
public final class Dice {
    /** Quantiles of the exponential distribution, which save a logarithm at every move. */
    private static final double[] EXPONENTIAL = IntStream.range(0, 1024)
            .mapToDouble(k -> -Math.log((k + 0.5) / 1024))
            .toArray();

    private long state;

    public Dice(long seed, int lane) {
        state = seed;
        state = next() + lane;
        state = next();
    }

    /** From 0 up to, but without, a positive bound. */
    public int below(int bound) {
        return (int) (((next() >>> 33) * bound) >>> 31);
    }

    /** Above 0 and at most 1. */
    public double fraction() {
        return (double) ((next() >>> 11) + 1) * 0x1p-53;
    }

    public boolean chance(double probability) {
        return fraction() <= probability;
    }

    /** 0 half of the time, 1 a quarter of the time, and so on. */
    public int halving() {
        return Long.numberOfTrailingZeros(next());
    }

    /** Exponentially distributed, with a mean of 1. */
    double exponential() {
        return EXPONENTIAL[below(EXPONENTIAL.length)];
    }

    private long next() {
        state += 0x9e3779b97f4a7c15L;
        long mixed = (state ^ state >>> 30) * 0xbf58476d1ce4e5b9L;
        mixed = (mixed ^ mixed >>> 27) * 0x94d049bb133111ebL;
        return mixed ^ mixed >>> 31;
    }
}
