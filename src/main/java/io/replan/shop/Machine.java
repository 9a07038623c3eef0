package io.replan.shop;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A machine or a rig.
 *
 * @param family what it is set up for now: that of the task last begun on it, unless an event has said otherwise since
 * @param familySince when {@code family} came to hold, so that a late report does not overwrite a newer one
 * @param upAt when it was last reported up, so that a late report of an earlier breakdown does not stop it for good
 * @param maxTasks {@link #UNLIMITED} where there is no bound
 * @param meta the user's JSON, as text
 * @param setAt when an event last set each of its fields and outages, so that an older event leaves it alone
 */
public record Machine(
        String id,
        @Nullable String group,
        @Nullable Long availableFrom,
        @Nullable String family,
        @Nullable Long familySince,
        @Nullable String calendar,
        List<Downtime> downtime,
        @Nullable Long upAt,
        int minTasks,
        int maxTasks,
        @Nullable String meta,
        Map<String, Long> setAt,
        MachineSpec spec) {
    public static final int UNLIMITED = Integer.MAX_VALUE;

    public Machine(
            String id,
            @Nullable String group,
            @Nullable Long availableFrom,
            @Nullable String family,
            @Nullable Long familySince,
            @Nullable String calendar,
            List<Downtime> downtime,
            @Nullable Long upAt,
            int minTasks,
            int maxTasks,
            @Nullable String meta) {
        this(
                id,
                group,
                availableFrom,
                family,
                familySince,
                calendar,
                downtime,
                upAt,
                minTasks,
                maxTasks,
                meta,
                Map.of(),
                MachineSpec.PLAIN);
    }

    public Machine withSetAt(Map<String, Long> times) {
        return new Machine(
                id,
                group,
                availableFrom,
                family,
                familySince,
                calendar,
                downtime,
                upAt,
                minTasks,
                maxTasks,
                meta,
                times,
                spec);
    }

    public Machine withFamily(@Nullable String newFamily, long since) {
        return new Machine(
                id,
                group,
                availableFrom,
                newFamily,
                since,
                calendar,
                downtime,
                upAt,
                minTasks,
                maxTasks,
                meta,
                setAt,
                spec);
    }

    public Machine withUpAt(long instant) {
        return new Machine(
                id,
                group,
                availableFrom,
                family,
                familySince,
                calendar,
                downtime,
                instant,
                minTasks,
                maxTasks,
                meta,
                setAt,
                spec);
    }

    public Machine withDowntime(List<Downtime> outages) {
        return new Machine(
                id,
                group,
                availableFrom,
                family,
                familySince,
                calendar,
                List.copyOf(outages),
                upAt,
                minTasks,
                maxTasks,
                meta,
                setAt,
                spec);
    }
}
