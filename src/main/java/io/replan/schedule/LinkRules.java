package io.replan.schedule;

import io.replan.schedule.internal.FirstLots;
import io.replan.shop.Links;
import io.replan.shop.Order;
import io.replan.shop.WorkingTime;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** What holds between the tasks of one batch: work arrives before it begins, waits no longer than it may, and overlaps by lots. */
record LinkRules(Inspection inspection, ToLongFunction<String> orderEnd) {

    /**
     * Checks a batch's tasks, with null where one is not listed.
     *
     * @param entry from when its order's work may be planned
     */
    void check(Order order, @Nullable Listed[] route, long entry) {
        // By position: when it has ended, and for begun work also all that it should have waited for.
        long[] over = new long[route.length];
        for (int position = 0; position < route.length; position++) {
            Listed listed = route[position];
            int[] predecessors = order.predecessors(position);
            over[position] = listed == null ? WorkingTime.NEVER : listed.task().end();
            if (listed != null && listed.isFact()) {
                for (int at : predecessors) {
                    over[position] = Math.max(over[position], over[at]);
                }
            } else if (listed != null) {
                long arrival = ownEntry(listed.operation().links(), entry);
                for (int at : predecessors) {
                    Listed earlier = route[at];
                    arrival = Math.max(
                            arrival,
                            earlier == null || over[at] == WorkingTime.NEVER
                                    ? WorkingTime.NEVER
                                    : link(earlier, listed, over[at]));
                }
                if (listed.needsWorkAt() < arrival) {
                    inspection.fault(
                            listed.task(),
                            arrival == WorkingTime.NEVER
                                    ? "is planned behind a hold or blocked work"
                                    : "begins before its work arrives");
                }
            }
        }
    }

    private long ownEntry(Links links, long entry) {
        long from = links.release() == null ? entry : Math.max(entry, links.release());
        for (String earlier : links.after()) {
            from = Math.max(from, orderEnd.applyAsLong(earlier));
        }
        return from;
    }

    /** Checks one link, and returns when the work arrives by it. */
    private long link(Listed earlier, Listed listed, long over) {
        Links links = listed.operation().links();
        Task task = listed.task();
        long end = earlier.task().end();
        if (links.maxWait() != null
                && task.start() - end > links.maxWait()
                && !listed.known().hasConsumed()
                && !inspection.warnsOf(task.id().toString())) {
            inspection.fault(task, "waits too long, without a warning");
        }
        if (!links.overlaps(task.pieces())) {
            return Math.max(over, end + links.minWait());
        }
        WorkingTime worked = inspection.worked(listed);
        long lastLot = end + links.minWait();
        long lot = links.lotSeconds(worked.between(task.start(), task.end()), task.pieces());
        if (task.end() < lastLot || worked.between(Math.max(task.start(), lastLot), task.end()) < lot) {
            inspection.fault(task, "ends before its last pieces can");
        }
        return FirstLots.readyAt(inspection.shop, inspection.times, earlier.task(), links, task.pieces())
                + links.minWait();
    }
}
