package io.replan.shop;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** How far a task has come. A null machine means that the task needs none, or that none was reported. */
public sealed interface Stage {

    /**
     * Not under way: never begun, or interrupted. The share {@code left / of} of its work is still to do, on whichever
     * machine takes it, after a new setup.
     */
    record Waiting(long left, long of) implements Stage {
        public static final Waiting WHOLE = new Waiting(1, 1);

        /** The seconds left on a machine where the whole task takes {@code whole}, rounded up. */
        public long secondsLeft(long whole) {
            if (left == of) {
                return whole;
            }
            return BigDecimal.valueOf(whole)
                    .multiply(BigDecimal.valueOf(left))
                    .divide(BigDecimal.valueOf(of), 0, RoundingMode.CEILING)
                    .longValue();
        }
    }

    /**
     * Its setup has begun and its processing has not. It holds the machine from {@code setupStart}. The setup ends after
     * {@code setupWork} seconds of working time, and the processing is planned as that of {@code rest}.
     */
    record SettingUp(@Nullable String machine, long setupStart, long setupWork, Waiting rest) implements Stage {}

    /**
     * Being processed. At {@code since}, {@code left} seconds of working time were still to do. It is expected to end when
     * those have passed, or at the shop's clock if that is later.
     */
    record Running(@Nullable String machine, @Nullable Span setup, long start, long since, long left)
            implements Stage {}

    /** Finished. */
    record Done(@Nullable String machine, @Nullable Span setup, long start, long end) implements Stage {}
}
