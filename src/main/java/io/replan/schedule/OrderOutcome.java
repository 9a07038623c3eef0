package io.replan.schedule;

import org.jspecify.annotations.Nullable;

/**
 * How an open order that is not blocked comes out.
 *
 * @param tardiness seconds past its due date
 * @param shortfall pieces that scrap leaves it short of its quantity
 * @param why what holds it back, where it is late
 */
public record OrderOutcome(
        String id,
        long end,
        long tardiness,
        int shortfall,
        @Nullable Delay why) {}
