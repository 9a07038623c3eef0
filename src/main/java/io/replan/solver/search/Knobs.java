package io.replan.solver.search;

public final class Knobs {
    @SuppressWarnings("MutablePublicArray")
    public static final double[] K = new double[32];

    @SuppressWarnings("MutablePublicArray")
    public static final long[] STAT = new long[32];

    public static double of(int i, double standard) {
        return K[i] == 0 ? standard : K[i];
    }

    private Knobs() {}
}
