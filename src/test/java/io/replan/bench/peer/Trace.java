package io.replan.bench.peer;

import io.replan.solver.model.Plan;
import java.util.Comparator;
import java.util.Optional;
import java.util.TreeMap;

/** The costs that a peer found over time, and its best plan. */
public final class Trace {
    private final long began = System.nanoTime();
    private final TreeMap<Double, Long> costs = new TreeMap<>();
    private Plan plan;

    /** The least cost found within so many seconds; empty where there was none yet. */
    public Optional<Long> costBy(double seconds) {
        return costs.headMap(seconds, true).values().stream().min(Comparator.naturalOrder());
    }

    public Optional<Plan> plan() {
        return Optional.ofNullable(plan);
    }

    void found(long cost) {
        found((System.nanoTime() - began) / 1e9, cost);
    }

    synchronized void found(double seconds, long cost) {
        costs.put(seconds, cost);
    }

    Trace endingWith(Plan best) {
        plan = best;
        return this;
    }
}
