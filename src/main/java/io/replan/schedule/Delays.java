package io.replan.schedule;

import io.replan.shop.Machine;
import io.replan.shop.Order;
import io.replan.shop.Shop;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Says why an order is late: it times the plan again without each hindrance in turn, and names the one whose removal
 * takes away the most tardiness. For one thread.
 */
public final class Delays {

    /** @param saved how much earlier the order would end, of which {@code gain} is tardiness */
    private record Suspect(Hindrance hindrance, long saved, long gain) {

        /** An order's release, and after it the shop's working hours, are what a planner can do least about. */
        int standing() {
            return switch (hindrance.kind()) {
                case RELEASE -> 0;
                case CALENDAR -> 1;
                default -> 2;
            };
        }
    }

    /** A queue comes last among equals, since it is often only the result of the other cause. */
    private static final Comparator<Suspect> BY_BLAME = Comparator.comparingLong(Suspect::gain)
            .thenComparingInt(Suspect::standing)
            .thenComparingLong(Suspect::saved)
            .thenComparing(suspect -> suspect.hindrance().kind() != Delay.Kind.MACHINE);

    private record Analysis(WaitGraph graph, Retiming retiming) {}

    private final Shop shop;
    private final List<Task> tasks;
    private final Map<String, Long> orderEnds;
    private @Nullable Analysis analysis;

    /** For a schedule's tasks, in its order, and the ends of its orders. */
    public Delays(Shop shop, List<Task> tasks, Map<String, Long> orderEnds) {
        this.shop = shop;
        this.tasks = tasks;
        this.orderEnds = orderEnds;
    }

    /** A schedule's orders, each late one with its cause. */
    public static List<OrderOutcome> explain(Shop shop, Schedule schedule) {
        Map<String, Long> ends = new HashMap<>(2 * schedule.orders().size());
        schedule.orders().forEach(outcome -> ends.put(outcome.id(), outcome.end()));
        Delays delays = new Delays(shop, schedule.tasks(), ends);
        return schedule.orders().stream()
                .map(outcome -> outcome.tardiness() == 0
                        ? outcome
                        : new OrderOutcome(
                                outcome.id(),
                                outcome.end(),
                                outcome.tardiness(),
                                outcome.missing(),
                                delays.of(Objects.requireNonNull(shop.orders().get(outcome.id())), outcome.end())))
                .toList();
    }

    /** For a late order whose tasks stand at these places in the schedule. */
    public Delay of(Order order, List<Integer> places) {
        return of(
                order,
                places.stream().mapToLong(at -> tasks.get(at).end()).max().orElse(shop.asOf()));
    }

    private Delay of(Order order, long end) {
        if (analysis == null) {
            WaitGraph graph = new WaitGraph(shop, tasks, orderEnds);
            analysis = new Analysis(graph, new Retiming(shop, graph));
        }
        Retiming retiming = analysis.retiming();
        List<PlannedTask> route = analysis.graph().routes.getOrDefault(order.id(), List.of());
        // No plan can take away the time that was overdue before it.
        long due = Math.max(shop.asOf(), Objects.requireNonNullElse(order.due(), shop.asOf()));
        long open = Math.max(0, end - due);
        long bare = Math.max(shop.asOf(), retiming.endAlone(route, hindrance -> true));
        long ownShare = Math.max(0, bare - due);
        Suspect blamed = 2 * ownShare > open ? null : chief(retiming, order, route, end, open);
        if (blamed == null) {
            blamed = new Suspect(new Hindrance(Delay.Kind.WORK, order.id()), ownShare, ownShare);
        }
        Hindrance hindrance = blamed.hindrance();
        String text = new DelayWording(shop, order, route).of(hindrance, bare);
        return new Delay(hindrance.kind(), hindrance.subject(), text, blamed.gain());
    }

    private @Nullable Suspect chief(Retiming retiming, Order order, List<PlannedTask> route, long end, long open) {
        Map<Hindrance, Long> ends = new LinkedHashMap<>();
        retiming.sharedEnds.forEach((hindrance, earlier) -> ends.put(hindrance, earlier.getOrDefault(order.id(), end)));
        Set<Hindrance> own = hindrances(route);
        for (Hindrance hindrance : own) {
            if (!hindrance.isShared()) {
                ends.put(hindrance, retiming.endAlone(route, hindrance::equals));
            }
        }
        for (Machine missed : retiming.missedMachines(route)) {
            ends.merge(new Hindrance(Delay.Kind.OUTAGE, missed.id()), retiming.endWith(route, missed), Math::min);
        }
        return ends.entrySet().stream()
                .filter(entry -> entry.getValue() < end)
                .map(entry ->
                        new Suspect(entry.getKey(), end - entry.getValue(), Math.min(open, end - entry.getValue())))
                .max(BY_BLAME)
                .orElseGet(() -> worstAlone(retiming, route, own));
    }

    /** Where hindrances cover for each other, no one removal gains anything: it names the one that would be worst alone. */
    private static @Nullable Suspect worstAlone(Retiming retiming, List<PlannedTask> route, Set<Hindrance> own) {
        long bare = retiming.endAlone(route, hindrance -> true);
        return own.stream()
                .filter(kept -> route.stream().anyMatch(planned -> planned.isHeldBy(kept)))
                .map(kept -> new Suspect(kept, retiming.endAlone(route, other -> !other.equals(kept)) - bare, 0))
                .filter(suspect -> suspect.saved() > 0)
                .max(Comparator.comparingLong(Suspect::saved).thenComparing(BY_BLAME))
                .orElse(null);
    }

    private static Set<Hindrance> hindrances(List<PlannedTask> route) {
        Set<Hindrance> all = new LinkedHashSet<>();
        for (PlannedTask planned : route) {
            all.addAll(planned.hindrances());
            if (planned.machine != null) {
                all.add(planned.hours.queue);
            }
        }
        return all;
    }
}
