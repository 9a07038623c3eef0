package io.replan.solver.rigs;

import java.util.Arrays;

/**
 * What a machine's end costs in the search: a rate for its time, and a fine on top for each tick that it overruns. Both
 * follow the search, so that work drifts from the machines that overrun to those with time to spare.
 */
final class Tariff {
    private static final double LEAST_FINE = 0.7;
    private static final double MOST_FINE = 50;
    private static final double RISE = 1.03;
    private static final double FALL = 0.998;
    private static final double RELIEF = 0.99;
    private static final double DRIFT = 0.001;

    /** How quickly a rate goes back to the LP's price. */
    private static final double RETURN = 0.002;

    private final double[] price;
    private final double[] rate;

    /** In rates. */
    private final double[] fine;

    Tariff(Prices prices) {
        price = prices.price;
        rate = price.clone();
        fine = new double[price.length];
        Arrays.fill(fine, 1);
    }

    double change(int machine, int oldEnd, int newEnd, int room) {
        return rate[machine] * (newEnd - oldEnd + fine[machine] * (Math.max(newEnd, room) - Math.max(oldEnd, room)));
    }

    double fines(int machine, int end, int room) {
        return rate[machine] * fine[machine] * Math.max(0, end - room);
    }

    void adapt(int[] end, int[] room) {
        double surplus = 0;
        double meanSign = 0;
        for (int m = 0; m < price.length; m++) {
            surplus += price[m] * (end[m] - room[m]);
            meanSign += Integer.signum(end[m] - room[m]) / (double) price.length;
        }
        for (int m = 0; m < price.length; m++) {
            rate[m] *= 1 + DRIFT * (Integer.signum(end[m] - room[m]) - meanSign);
            rate[m] += RETURN * (price[m] - rate[m]);
            // With too much work in all, high fines only keep jobs from their quickest machines.
            double factor = surplus > 0 ? RELIEF : end[m] > room[m] ? RISE : FALL;
            fine[m] = Math.max(LEAST_FINE, Math.min(MOST_FINE, fine[m] * factor));
        }
    }
}
