package io.replan.shop;

import java.math.BigDecimal;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a machine works, and what it takes to run.
 *
 * @param speed divides processing times
 * @param cost for each time unit of setup and processing
 * @param capacity the space of an oven, which treats several tasks at once as a load; null for any other machine
 * @param needs resource or skill to amount, held by every task on it from start to end
 * @param setupNeeds the same for every setup on it
 */
public record MachineSpec(
        BigDecimal speed,
        BigDecimal cost,
        @Nullable BigDecimal capacity,
        Map<String, BigDecimal> needs,
        Map<String, BigDecimal> setupNeeds) {

    public static final MachineSpec PLAIN = new MachineSpec(BigDecimal.ONE, BigDecimal.ZERO, null, Map.of(), Map.of());

    /** The spec of a machine, or that which holds for work on none. */
    public static MachineSpec of(@Nullable Machine machine) {
        return machine == null ? PLAIN : machine.spec();
    }

    public boolean isOven() {
        return capacity != null;
    }
}
