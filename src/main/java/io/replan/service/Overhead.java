package io.replan.service;

import java.time.Duration;

/**
 * What a turn takes beside its search, to load the shop and store the revision. That is paid from the time budget. It is
 * several times longer until Java has compiled the code, so it is learnt from the turns. Not for several threads at once.
 */
final class Overhead {
    private static final Duration AT_FIRST = Duration.ofMillis(40);

    /** A turn that overruns by more was held up, or is a large shop's, and says nothing of the others. */
    private static final Duration MOST = Duration.ofMillis(60);

    private static final int LARGEST_PERCENT = 40;

    /** About so many turns are remembered. */
    private static final int MEMORY = 8;

    private Duration usual = AT_FIRST;

    /** How much of a time is left for searching. */
    Duration leaves(Duration time) {
        Duration largest = time.multipliedBy(LARGEST_PERCENT).dividedBy(100);
        return time.minus(usual.compareTo(largest) < 0 ? usual : largest);
    }

    /** Learns from a turn, unless it had no search or that ended early. */
    void note(Duration took, Duration granted) {
        Duration beside = took.minus(granted);
        if (!granted.isZero() && !beside.isNegative() && beside.compareTo(MOST) <= 0) {
            usual = usual.plus(beside.minus(usual).dividedBy(MEMORY));
        }
    }
}
