package io.replan.shop;

import org.jspecify.annotations.Nullable;

/**
 * A time in which a machine cannot work. {@code until} is {@link Span#FOREVER} while no end is known.
 *
 * @param id names it for later reports; null where it has none
 * @param reported it comes from {@code machine.down}, and not from a list of downtime
 */
public record Downtime(
        long from,
        long until,
        @Nullable String reason,
        @Nullable String id,
        boolean reported) {
    public Downtime(long from, long until, @Nullable String reason) {
        this(from, until, reason, null, false);
    }

    public Downtime during(long newFrom, long newUntil) {
        return new Downtime(newFrom, newUntil, reason, id, reported);
    }
}
