package io.replan.schedule;

import io.replan.shop.Limits;
import io.replan.shop.Resource;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What holds for resources and the setup crew: work under way may overrun a capacity, and planned work may not add to that. */
record CapacityRules(Inspection inspection) {
    /** A task takes an amount, in thousandths, or gives it back. */
    private record Swing(long at, long amount, boolean planned, Task task) {}

    private static final Comparator<Swing> GIVING_FIRST =
            (a, b) -> a.at() != b.at() ? Long.compare(a.at(), b.at()) : Long.compare(a.amount(), b.amount());

    void check(List<Listed> tasks) {
        Shop shop = inspection.shop;
        Map<String, List<Swing>> uses = new HashMap<>();
        List<Swing> crew = new ArrayList<>();
        for (Listed listed : tasks) {
            Task task = listed.task();
            for (Map.Entry<String, BigDecimal> need : listed.operation().needs().entrySet()) {
                List<Swing> swings = uses.computeIfAbsent(need.getKey(), unused -> new ArrayList<>());
                use(swings, new Span(task.start(), task.end()), thousandths(need.getValue()), !listed.isFact(), task);
            }
            if (shop.setupCrew() != null && task.setup() != null) {
                use(crew, task.setup(), 1, task.state() == Task.State.PLANNED, task);
            }
        }
        uses.forEach((id, swings) -> {
            Resource resource = shop.resources().get(id);
            sweep(swings, resource == null ? 0 : thousandths(resource.capacity()), id);
        });
        if (shop.setupCrew() != null) {
            sweep(crew, shop.setupCrew(), "the setup crew");
        }
    }

    private static void use(List<Swing> swings, Span span, long amount, boolean planned, Task task) {
        if (span.from() < span.until() && amount > 0) {
            swings.add(new Swing(span.from(), amount, planned, task));
            swings.add(new Swing(span.until(), -amount, planned, task));
        }
    }

    private void sweep(List<Swing> swings, long capacity, String name) {
        swings.sort(GIVING_FIRST);
        long load = 0;
        int planned = 0;
        for (Swing swing : swings) {
            load += swing.amount();
            planned += swing.planned() ? Long.signum(swing.amount()) : 0;
            if (swing.amount() > 0 && planned > 0 && load > capacity) {
                inspection.fault(swing.task(), "overloads " + name);
            }
        }
    }

    private static long thousandths(BigDecimal amount) {
        return amount.movePointRight(Limits.AMOUNT_DECIMALS).longValue();
    }
}
