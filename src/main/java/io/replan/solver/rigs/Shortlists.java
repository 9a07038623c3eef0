package io.replan.solver.rigs;

import java.util.Arrays;

/** Each job's machines, the cheapest at given prices first. */
final class Shortlists {
    private static final int LONGEST = 12;

    /** By job. */
    final int[][] machines;

    /** What a job typically loses on its second machine: the scale of the choices to be made. */
    final double typicalWaste;

    Shortlists(Rigs rigs, Prices prices) {
        machines = new int[rigs.jobs][];
        double sum = 0;
        int choosers = 0;
        for (int job = 0; job < rigs.jobs; job++) {
            machines[job] = cheapest(rigs, prices, job);
            if (machines[job].length > 1) {
                sum += Math.min(prices.cheapest[job], prices.waste(job, machines[job][1]));
                choosers++;
            }
        }
        typicalWaste = sum / Math.max(1, choosers);
    }

    private static int[] cheapest(Rigs rigs, Prices prices, int job) {
        int[] options = rigs.problem.options[rigs.task[job]];
        int[] list = new int[Math.min(LONGEST, options.length)];
        double[] wastes = new double[list.length];
        Arrays.fill(wastes, Double.MAX_VALUE);
        for (int k = 0; k < options.length; k++) {
            // Starting at another machine for each job spreads the ties.
            int machine = options[(k + job) % options.length];
            double waste = prices.waste(job, machine);
            int at = list.length - 1;
            if (waste < wastes[at]) {
                for (; at > 0 && waste < wastes[at - 1]; at--) {
                    wastes[at] = wastes[at - 1];
                    list[at] = list[at - 1];
                }
                wastes[at] = waste;
                list[at] = machine;
            }
        }
        return list;
    }
}
