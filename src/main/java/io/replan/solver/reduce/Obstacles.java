package io.replan.solver.reduce;

import io.replan.schedule.Wording;
import io.replan.shop.Downtime;
import io.replan.shop.Limits;
import io.replan.shop.Machine;
import io.replan.shop.Operation;
import io.replan.shop.Resource;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.WorkingTimes;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Says in plain words why work cannot be planned. */
final class Obstacles {
    private static final int MOST_NAMED = 3;

    private final Shop shop;
    private final Fleet fleet;
    private final WorkingTimes times;

    Obstacles(Shop shop, Fleet fleet, WorkingTimes times) {
        this.shop = shop;
        this.fleet = fleet;
        this.times = times;
    }

    /** What rules an operation out before any planning, or null. */
    @Nullable
    String before(Operation operation, Choice choice) {
        for (Map.Entry<String, BigDecimal> need : operation.needs().entrySet()) {
            Resource resource = shop.resources().get(need.getKey());
            BigDecimal capacity = resource == null ? BigDecimal.ZERO : resource.capacity();
            if (need.getValue().compareTo(capacity) > 0) {
                return "it needs %s of %s, whose capacity is %s"
                        .formatted(plain(need.getValue()), need.getKey(), plain(capacity));
            }
        }
        if (choice.machines().length > 0) {
            return null;
        }
        int[] named = fleet.named(operation).toArray();
        return named.length == 0
                ? "no machine can do it: the shop has no "
                        + String.join(" or ", operation.durations().keySet())
                : each(named, m -> stopped(fleet.machines[m].id(), null));
    }

    /** Why a task found no room in the plan. */
    String unplaceable(OpenTask task) {
        Operation operation = task.operation();
        int[] machines = task.choice().machines();
        long until = shop.asOf() + Limits.CURRENT.horizonSeconds();
        boolean tooLong = operation.unbroken();
        long least = Long.MAX_VALUE;
        for (int option = 0; option < machines.length && tooLong; option++) {
            long work = task.seconds(option, task.pieces());
            least = Math.min(least, work);
            List<Span> stretches = times.of(id(machines[option]), task.order()).within(shop.asOf(), until);
            tooLong = !stretches.isEmpty() && stretches.stream().allMatch(span -> span.until() - span.from() < work);
        }
        if (tooLong) {
            return "it must run unbroken for %s, which is longer than any shift or other stretch of working time left%s"
                    .formatted(
                            Wording.length(least),
                            machines[0] < 0 ? "" : " on " + each(machines, m -> fleet.machines[m].id()));
        }
        return each(machines, m -> stopped(id(m), task.order().calendar()));
    }

    /** Why work on a machine, at a site, cannot reach its end. */
    String stopped(@Nullable String id, @Nullable String site) {
        Machine machine = id == null ? null : shop.machines().get(id);
        for (Downtime down : machine == null ? List.<Downtime>of() : machine.downtime()) {
            if (down.until() == Span.FOREVER) {
                String from = down.from() > shop.asOf() ? " from " + shop.localTime(down.from()) : "";
                return id + " is down" + from + " with no end time"
                        + (down.reason() == null ? "" : " (" + down.reason() + ")");
            }
        }
        return "%s has too little working time left%s within the planning horizon of %d days"
                .formatted(
                        id == null ? "the shop" : id,
                        site == null ? "" : " on calendar " + site,
                        Limits.CURRENT.horizonDays());
    }

    private @Nullable String id(int m) {
        return m < 0 ? null : fleet.machines[m].id();
    }

    private static String each(int[] machines, IntFunction<String> text) {
        String named = Arrays.stream(machines).limit(MOST_NAMED).mapToObj(text).collect(Collectors.joining("; "));
        return machines.length <= MOST_NAMED
                ? named
                : named + "; and so for " + (machines.length - MOST_NAMED) + " more";
    }

    private static String plain(BigDecimal amount) {
        return amount.stripTrailingZeros().toPlainString();
    }
}
