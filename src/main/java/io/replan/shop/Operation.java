package io.replan.shop;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One step of an order's route. Times are exact seconds, rounded up only once they are multiplied by a quantity.
 *
 * @param durations machine id or group to processing time; empty where the operation needs no machine
 * @param duration the processing time of an operation that needs no machine; otherwise null
 * @param setup loading time for each batch, in whole seconds
 * @param needs resource or skill to amount
 * @param meta the user's JSON, as text
 * @param calendar its own working time, which holds together with its machine's and its order's
 * @param family null for its order's: see {@link Order#familyOf}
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
        @Nullable Boolean assumesProgress,
        Links links,
        @Nullable String calendar,
        @Nullable String family,
        Usage usage) {

    public Operation(
            String id,
            Map<String, BigDecimal> durations,
            @Nullable BigDecimal duration,
            boolean perPiece,
            long setup,
            Map<String, BigDecimal> needs,
            boolean unbroken,
            @Nullable String meta) {
        this(
                id,
                durations,
                duration,
                perPiece,
                setup,
                needs,
                unbroken,
                meta,
                null,
                Links.PLAIN,
                null,
                null,
                Usage.PLAIN);
    }

    public Operation withoutMeta() {
        return new Operation(
                id,
                durations,
                duration,
                perPiece,
                setup,
                needs,
                unbroken,
                null,
                assumesProgress,
                links,
                calendar,
                family,
                usage);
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
        return seconds(each, Quantity.of(pieces), BigDecimal.ONE);
    }

    /** The same on a machine of this speed. */
    public long seconds(BigDecimal each, Quantity pieces, BigDecimal speed) {
        BigDecimal total = perPiece ? each.multiply(pieces.decimal()) : each;
        return total.divide(speed, 0, RoundingMode.CEILING).longValue();
    }

    /** The whole seconds that {@code pieces} take on {@code machine}; where it is not listed, the quickest time. */
    public long secondsOn(@Nullable Machine machine, Quantity pieces) {
        BigDecimal each = durationOn(machine);
        if (each == null) {
            each = duration != null ? duration : Collections.min(durations.values());
        }
        return seconds(each, pieces, MachineSpec.of(machine).speed());
    }

    /** The same for a whole number of pieces. */
    public long secondsOn(@Nullable Machine machine, int pieces) {
        return secondsOn(machine, Quantity.of(pieces));
    }

    /** What it holds from start to end on a machine: its own needs, and the machine's that they do not replace. */
    public Map<String, BigDecimal> needsOn(@Nullable Machine machine) {
        return merged(MachineSpec.of(machine).needs(), needs);
    }

    /** The same for its setup. */
    public Map<String, BigDecimal> setupNeedsOn(@Nullable Machine machine) {
        return merged(MachineSpec.of(machine).setupNeeds(), usage.setupNeeds());
    }

    private static Map<String, BigDecimal> merged(Map<String, BigDecimal> machines, Map<String, BigDecimal> own) {
        if (machines.isEmpty() || own.isEmpty()) {
            return own.isEmpty() ? machines : own;
        }
        Map<String, BigDecimal> both = new LinkedHashMap<>(machines);
        both.putAll(own);
        return both;
    }
}
