package io.replan.shop;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One step of an order's route. Times are exact seconds, rounded up only once they are multiplied by a quantity.
 *
 * @param durations machine id or group to processing time; empty where the operation needs no machine
 * @param duration the processing time of an operation that needs no machine; otherwise null
 * @param setup loading time for each batch, in whole seconds
 * @param needs resource to amount
 * @param meta the user's JSON, as text
 * @param assumesProgress its own kind of progress, true for {@code assumed}; null where it has the policy's
 */
public record Operation(
        String id,
        Map<String, BigDecimal> durations,
        @Nullable BigDecimal duration,
        boolean perPiece,
        long setup,
        Map<String, BigDecimal> needs,
        boolean unbroken,
        @Nullable String meta,
        @Nullable Boolean assumesProgress) {

    public Operation(
            String id,
            Map<String, BigDecimal> durations,
            @Nullable BigDecimal duration,
            boolean perPiece,
            long setup,
            Map<String, BigDecimal> needs,
            boolean unbroken,
            @Nullable String meta) {
        this(id, durations, duration, perPiece, setup, needs, unbroken, meta, null);
    }

    public boolean needsMachine() {
        return duration == null;
    }

    /** The time for a piece or a batch on {@code machine} (null: on none), or null where it cannot run there. */
    public @Nullable BigDecimal durationOn(@Nullable Machine machine) {
        if (machine == null) {
            return duration;
        }
        BigDecimal own = durations.get(machine.id());
        return own != null || machine.group() == null ? own : durations.get(machine.group());
    }

    /** The whole seconds that {@code pieces} take, given one of this operation's durations. */
    public long seconds(BigDecimal each, int pieces) {
        BigDecimal total = perPiece ? each.multiply(BigDecimal.valueOf(pieces)) : each;
        return total.setScale(0, RoundingMode.CEILING).longValue();
    }

    /** The whole seconds that {@code pieces} take on {@code machine}; where it is not listed, the quickest time. */
    public long secondsOn(@Nullable Machine machine, int pieces) {
        BigDecimal each = durationOn(machine);
        if (each == null) {
            each = duration != null ? duration : Collections.min(durations.values());
        }
        return seconds(each, pieces);
    }
}
