package io.replan.shop;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A shop as it stands at {@code asOf}. It holds open orders only.
 *
 * @param objective null where the user chose none: see {@link #effectiveObjective}
 * @param setupCrew null where any number of setups can be under way at once
 * @param meta the user's JSON, as text
 * @param dueTime seconds after midnight, up to 86,400: the time of day of a due that is only a date
 */
public record Shop(
        @Nullable String name,
        long start,
        long asOf,
        Unit unit,
        ZoneId zone,
        @Nullable Objective objective,
        Map<String, Machine> machines,
        Map<String, Resource> resources,
        Map<String, Calendar> calendars,
        Changeovers changeovers,
        @Nullable Integer setupCrew,
        Map<String, Order> orders,
        Policy policy,
        @Nullable String meta,
        Map<String, Material> materials,
        Costs costs,
        int dueTime) {

    /** A shop with no materials and no costs, whose due dates mean midnight. */
    public Shop(
            @Nullable String name,
            long start,
            long asOf,
            Unit unit,
            ZoneId zone,
            @Nullable Objective objective,
            Map<String, Machine> machines,
            Map<String, Resource> resources,
            Map<String, Calendar> calendars,
            Changeovers changeovers,
            @Nullable Integer setupCrew,
            Map<String, Order> orders,
            Policy policy,
            @Nullable String meta) {
        this(
                name,
                start,
                asOf,
                unit,
                zone,
                objective,
                machines,
                resources,
                calendars,
                changeovers,
                setupCrew,
                orders,
                policy,
                meta,
                Map.of(),
                Costs.NONE,
                0);
    }

    public Objective effectiveObjective() {
        if (objective != null) {
            return objective;
        }
        boolean anyDue = orders.values().stream().anyMatch(order -> order.due() != null);
        return anyDue ? Objective.TOTAL_TARDINESS : Objective.MAKESPAN;
    }

    /** An instant as this shop's people read it in a message: local date and time. */
    public String localTime(long instant) {
        return LocalDateTime.ofInstant(Instant.ofEpochSecond(instant), zone)
                .toString()
                .replace('T', ' ');
    }

    /** Whether any of its work goes as planned where nothing is reported. */
    public boolean assumesAnyProgress() {
        if (policy.assumesProgress()) {
            return true;
        }
        for (Order order : orders.values()) {
            for (Operation operation : order.operations()) {
                if (policy.assumes(operation)) {
                    return true;
                }
            }
        }
        return false;
    }

    public Shop withAsOf(long clock) {
        return with(clock, machines, changeovers, orders, policy);
    }

    public Shop withMachines(Map<String, Machine> changed) {
        return with(asOf, Collections.unmodifiableMap(changed), changeovers, orders, policy);
    }

    public Shop withChangeovers(Changeovers changed) {
        return with(asOf, machines, changed, orders, policy);
    }

    public Shop withOrders(Map<String, Order> changed) {
        return with(asOf, machines, changeovers, Collections.unmodifiableMap(changed), policy);
    }

    public Shop withPolicy(Policy changed) {
        return with(asOf, machines, changeovers, orders, changed);
    }

    public Shop withResources(Map<String, Resource> changed) {
        return with(Collections.unmodifiableMap(changed), materials);
    }

    public Shop withMaterials(Map<String, Material> changed) {
        return with(resources, Collections.unmodifiableMap(changed));
    }

    /** The resources that can meet a need: the one with that id, or else all that have it as a skill. */
    public List<Resource> providers(String need) {
        Resource named = resources.get(need);
        return named != null
                ? List.of(named)
                : resources.values().stream()
                        .filter(resource -> resource.skills().contains(need))
                        .toList();
    }

    private Shop with(Map<String, Resource> newResources, Map<String, Material> newMaterials) {
        return new Shop(
                name,
                start,
                asOf,
                unit,
                zone,
                objective,
                machines,
                newResources,
                calendars,
                changeovers,
                setupCrew,
                orders,
                policy,
                meta,
                newMaterials,
                costs,
                dueTime);
    }

    private Shop with(
            long clock,
            Map<String, Machine> newMachines,
            Changeovers newChangeovers,
            Map<String, Order> newOrders,
            Policy newPolicy) {
        return new Shop(
                name,
                start,
                clock,
                unit,
                zone,
                objective,
                newMachines,
                resources,
                calendars,
                newChangeovers,
                setupCrew,
                newOrders,
                newPolicy,
                meta,
                materials,
                costs,
                dueTime);
    }
}
