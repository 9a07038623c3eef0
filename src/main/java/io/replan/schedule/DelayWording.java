package io.replan.schedule;

import io.replan.schedule.PlannedTask.Part;
import io.replan.shop.Downtime;
import io.replan.shop.Machine;
import io.replan.shop.Order;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Puts what makes one order late into a sentence. */
record DelayWording(Shop shop, Order order, List<PlannedTask> route) {

    /** The queue before a task is read back so far. */
    private static final int LONGEST_QUEUE = 50;

    /** A task of the order, and how long it waits for a hindrance. */
    private record Held(PlannedTask planned, long until, long seconds) {}

    /** With {@code bare} as the order's end if it had the shop to itself, around the clock. */
    String of(Hindrance hindrance, long bare) {
        String subject = hindrance.subject();
        String cause = switch (hindrance.kind()) {
            case WORK -> work(bare);
            case MACHINE -> machine(Objects.requireNonNull(shop.machines().get(subject)));
            case OUTAGE -> outage(Objects.requireNonNull(shop.machines().get(subject)));
            case CALENDAR -> calendar(hindrance);
            case RELEASE -> wait(hindrance, "%s is not released until %s", "its release");
            case PIN -> wait(hindrance, "%s is pinned to start at %s", "a pin");
            case CREW -> wait(hindrance, "the setup of %s waits for the setup crew until %s", "the setup crew");
            case ORDER -> waitFor(hindrance, "order " + subject);
            case RESOURCE, MATERIAL -> waitFor(hindrance, subject);
        };
        return overdue() + cause;
    }

    private String overdue() {
        Long due = order.due();
        if (due == null || due >= shop.asOf()) {
            return "";
        }
        return due < shop.start()
                ? "it was overdue before planning began, since %s; ".formatted(shop.localTime(due))
                : "it has been overdue since %s; ".formatted(shop.localTime(due));
    }

    private String work(long bare) {
        String length = Wording.length(bare - shop.asOf());
        return overdue().isEmpty()
                ? "its own work takes %s, which does not fit before its due date".formatted(length)
                : "its own work still takes " + length;
    }

    private String waitFor(Hindrance hindrance, String name) {
        return wait(hindrance, "%s waits for " + name.replace("%", "%%") + " until %s", name);
    }

    private String wait(Hindrance hindrance, String form, String name) {
        return longest(hindrance)
                .map(held -> form.formatted(held.planned().operation.id(), shop.localTime(held.until())))
                .orElse("the work ahead of it waits for " + name);
    }

    private Optional<Held> longest(Hindrance hindrance) {
        return route.stream()
                .filter(planned -> planned.hindrances().contains(hindrance))
                .map(planned -> new Held(
                        planned,
                        planned.waits.stream()
                                .filter(wait -> hindrance.equals(wait.hindrance()))
                                .mapToLong(PlannedTask.Wait::until)
                                .max()
                                .orElse(planned.task.begin()),
                        planned.task.end() - planned.endInTurn(hindrance::equals)))
                .filter(held -> held.seconds() > 0 || !hindrance.isShared())
                .max(Comparator.comparingLong(Held::seconds));
    }

    private String calendar(Hindrance hindrance) {
        return longest(hindrance)
                        .map(Held::planned)
                        .map(planned -> planned.operation.id()
                                + (planned.operation.unbroken()
                                        ? " must run unbroken, and waits for a long enough stretch"
                                        : " waits for working time"))
                        .orElse("the work ahead of it waits for working time")
                + " on calendar " + hindrance.subject();
    }

    private String outage(Machine machine) {
        long end = route.stream().mapToLong(planned -> planned.task.end()).max().orElse(shop.asOf());
        Downtime outage = Collections.max(
                machine.downtime(),
                Comparator.comparingLong(down -> Math.min(end, down.until()) - Math.max(shop.asOf(), down.from())));
        return machine.id() + " is down"
                + (outage.from() > shop.asOf() ? " from " + shop.localTime(outage.from()) : "")
                + (outage.until() == Span.FOREVER ? " with no end time" : " until " + shop.localTime(outage.until()))
                + (outage.reason() == null ? "" : " (" + outage.reason() + ")");
    }

    private String machine(Machine machine) {
        Map<String, Long> busy = new LinkedHashMap<>();
        long until = shop.asOf();
        long changeovers = 0;
        long absent = 0;
        String family = order.family();
        for (PlannedTask planned : route) {
            if (!machine.id().equals(planned.task.machine())) {
                continue;
            }
            long arrival = planned.ready(Part.ARRIVAL, PlannedTask.NOTHING);
            if (planned.setup > planned.operation.setup()) {
                changeovers += planned.setup - planned.operation.setup();
                family = planned.family();
            }
            absent = Math.max(absent, Objects.requireNonNullElse(machine.availableFrom(), arrival) - arrival);
            PlannedTask other = planned.otherAhead;
            for (int read = 0; other != null && other.plannedEnd > arrival && read < LONGEST_QUEUE; read++) {
                if (!other.order.id().equals(order.id())) {
                    busy.merge(other.order.id(), other.task.end() - Math.max(arrival, other.task.begin()), Long::sum);
                    until = Math.max(until, other.task.end());
                }
                other = other.ahead;
            }
        }
        long queue = busy.values().stream().mapToLong(seconds -> seconds).sum();
        if (queue > 0 && queue >= Math.max(changeovers, absent)) {
            String longest = Collections.max(busy.entrySet(), Map.Entry.comparingByValue())
                    .getKey();
            return machine.id() + " is busy with order " + longest + (busy.size() > 1 ? " and other work" : "")
                    + " until " + shop.localTime(until);
        } else if (absent > changeovers) {
            return machine.id() + " is not available until "
                    + shop.localTime(Objects.requireNonNull(machine.availableFrom()));
        }
        return changeovers > 0
                ? machine.id() + " must first be changed over to " + family
                : "it waits for its turn on " + machine.id();
    }
}
