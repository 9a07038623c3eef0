package io.replan.schedule;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a plan takes of one resource, one material or the setup crew over time, and so since when each taker had room. */
final class Demand {

    /** A task that had room at so many changes before its turn is taken not to have waited. */
    private static final int LOOK_BACK = 64;

    /** Amounts have at most nine decimals. */
    private static final double ROUNDING = 1e-10;

    /** Something is taken, or with a negative amount given, by a task or, where that is null, by a receipt. */
    private record Swing(long at, double amount, @Nullable PlannedTask task, PlannedTask.Part part) {}

    private final Hindrance hindrance;
    private final double capacity;
    private final List<Swing> swings = new ArrayList<>();

    Demand(Hindrance hindrance, BigDecimal capacity) {
        this.hindrance = hindrance;
        this.capacity = capacity.doubleValue();
    }

    void take(PlannedTask task, PlannedTask.Part part, long at, BigDecimal amount) {
        swings.add(new Swing(at, amount.doubleValue(), task, part));
    }

    void give(@Nullable PlannedTask task, long at, BigDecimal amount) {
        swings.add(new Swing(at, -amount.doubleValue(), task, PlannedTask.Part.PROCESSING));
    }

    /** Makes each taker wait for the last swing that made room for it. */
    void addWaits() {
        swings.sort(Comparator.comparingLong(Swing::at).thenComparingDouble(Swing::amount));
        double[] before = new double[swings.size() + 1];
        for (int at = 0; at < swings.size(); at++) {
            Swing swing = swings.get(at);
            before[at + 1] = before[at] + swing.amount();
            PlannedTask taker = swing.task();
            if (swing.amount() <= 0 || taker == null) {
                continue;
            }
            for (int back = at - 1; back >= Math.max(0, at - LOOK_BACK); back--) {
                if (before[back] + swing.amount() > capacity + ROUNDING * (1 + Math.abs(capacity))) {
                    Swing room = swings.get(back);
                    taker.waitUntil(hindrance, swing.part(), room.at(), room.task());
                    break;
                }
            }
        }
    }
}
