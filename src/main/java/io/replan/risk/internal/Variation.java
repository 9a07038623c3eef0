package io.replan.risk.internal;

import java.util.Arrays;
import java.util.SplittableRandom;

/** How long work really takes, as a multiple of its planned time. */
public final class Variation {
    private static final int TABLE = 4096;

    /** Rising. Each is as likely as any other. */
    private final double[] factors;

    private Variation(double[] factors) {
        this.factors = factors;
        Arrays.sort(factors);
    }

    /** As these ratios of actual to planned time, with their bias. */
    public static Variation observed(double[] ratios) {
        return new Variation(ratios.clone());
    }

    /** Log-normal, with a mean of 1 and this standard deviation: overruns are rarer than savings, and larger. */
    public static Variation assumed(double spread) {
        double sigma = Math.sqrt(Math.log1p(spread * spread));
        SplittableRandom random = new SplittableRandom(TABLE);
        double[] factors = new double[TABLE];
        for (int at = 0; at < TABLE; at += 2) {
            double deviation = sigma * random.nextGaussian();
            factors[at] = Math.exp(deviation - sigma * sigma / 2);
            factors[at + 1] = Math.exp(-deviation - sigma * sigma / 2);
        }
        return new Variation(factors);
    }

    public double mean() {
        return Arrays.stream(factors).average().orElse(1);
    }

    /** The standard deviation. */
    public double spread() {
        double mean = mean();
        return Math.sqrt(Arrays.stream(factors)
                .map(factor -> (factor - mean) * (factor - mean))
                .average()
                .orElse(0));
    }

    /** A factor of at least {@code least}, as work that is still running cannot have been quicker. */
    double draw(SplittableRandom random, double least) {
        int found = least <= factors[0] ? 0 : Arrays.binarySearch(factors, Math.nextDown(least));
        int first = found >= 0 ? found : -found - 1;
        return first >= factors.length ? least : factors[random.nextInt(first, factors.length)];
    }
}
