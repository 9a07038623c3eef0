package io.replan.solver.internal.engine;

/** Shares effort among a few choices by what each has lately paid for its effort. None starves. For one thread. */
final class Payoffs {
    private final double[] gained;
    private final double[] spent;
    private final boolean[] usable;
    private final double floor;
    private final double memory;

    /**
     * @param floor the share of the best choice's effort that the worst still gets
     * @param memory how much of the past is left after each record
     */
    Payoffs(boolean[] usable, double floor, double memory) {
        this.usable = usable;
        this.floor = floor;
        this.memory = memory;
        gained = new double[usable.length];
        spent = new double[usable.length];
    }

    /** A choice that has not been tried, or else one drawn by its payoff. -1 where none is usable. */
    int draw(Dice dice) {
        double best = Double.MIN_NORMAL;
        for (int k = 0; k < usable.length; k++) {
            if (usable[k] && spent[k] == 0) {
                return k;
            }
            best = usable[k] ? Math.max(best, gained[k] / spent[k]) : best;
        }
        int chosen = -1;
        double sum = 0;
        for (int k = 0; k < usable.length; k++) {
            if (usable[k]) {
                double weight = floor + gained[k] / spent[k] / best;
                sum += weight;
                chosen = dice.fraction() * sum <= weight ? k : chosen;
            }
        }
        return chosen;
    }

    void record(int choice, double gain, double effort) {
        gained[choice] = memory * gained[choice] + gain;
        spent[choice] = memory * spent[choice] + Math.max(1, effort);
    }
}
