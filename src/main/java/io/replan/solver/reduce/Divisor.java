package io.replan.solver.reduce;

/** The greatest common divisor of the numbers that it is shown. */
final class Divisor {
    private long value;

    void see(long number) {
        long other = Math.abs(number);
        while (value != 1 && other != 0 && (value == 0 || other % value != 0)) {
            long rest = value % other;
            value = other;
            other = rest;
        }
    }

    /** 1 where it has seen only zeros. */
    long value() {
        return Math.max(1, value);
    }
}
