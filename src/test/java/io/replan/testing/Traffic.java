package io.replan.testing;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The seeded events of one job shop that stays about one size. Each applies, if they come in order. */
public final class Traffic {
    private static final Instant START = Instant.parse("2027-01-04T06:00:00Z");

    /** An event in structured mode. */
    public record Sent(String shop, String id, String json) {
        public byte[] key() {
            return shop.getBytes(StandardCharsets.UTF_8);
        }

        public byte[] value() {
            return json.getBytes(StandardCharsets.UTF_8);
        }
    }

    private final String shop;
    private final int orders;
    private final int operations;
    private final int machines;
    private final Random random;
    private final Deque<String> open = new ArrayDeque<>();
    private int ordersMade;
    private int eventsMade;

    /** A shop of {@code orders} times {@code operations} tasks. */
    public Traffic(String shop, int orders, int operations, int machines, long seed) {
        this.shop = shop;
        this.orders = orders;
        this.operations = operations;
        this.machines = machines;
        this.random = new Random(seed);
    }

    /** A handful of tasks. */
    public static Traffic small(String shop) {
        return new Traffic(shop, 4, 2, 3, shop.hashCode());
    }

    public String shop() {
        return shop;
    }

    /** The orders that the events so far leave open. */
    public Set<String> openOrders() {
        return new TreeSet<>(open);
    }

    /** The first event. */
    public Sent defined(Duration timeBudget, Duration improveFor) {
        return event("shop.defined", """
                {"policy": {"timeBudget": "%s", "improveFor": "%s"}, "machines": [%s], "orders": [%s]}""".formatted(
                        timeBudget,
                        improveFor,
                        list(machines, machine -> "{\"id\":\"m" + machine + "\"}"),
                        list(orders, unused -> order())));
    }

    /** Orders come, go and change, and time passes. */
    public Sent next() {
        return switch (random.nextInt(4)) {
            case 0 -> tick();
            case 1 ->
                event(
                        "order.changed",
                        "{\"id\": \"%s\", \"weight\": %d}".formatted(open.getLast(), 1 + random.nextInt(5)));
            default -> turnover();
        };
    }

    /** An order comes, or the oldest goes. */
    public Sent turnover() {
        return open.size() > orders
                ? event("order.cancelled", "{\"id\": \"%s\"}".formatted(open.removeFirst()))
                : event("order.arrived", order());
    }

    /** It applies whenever it comes. */
    public Sent tick() {
        return event("clock.ticked", "{}");
    }

    /** Takes back one of this shop's events. */
    public Sent retraction(String id) {
        return event("event.retracted", "{\"source\": \"mes/%s\", \"id\": \"%s\"}".formatted(shop, id));
    }

    public Sent event(String type, String data) {
        String id = "e" + ++eventsMade;
        return new Sent(shop, id, """
                {"specversion": "1.0", "source": "mes/%s", "id": "%s", "type": "%s", "subject": "%s", "time": "%s", "data": %s}""".formatted(shop, id, type, shop, START.plusSeconds(eventsMade), data));
    }

    private String order() {
        String id = "o" + ++ordersMade;
        open.addLast(id);
        return "{\"id\":\"%s\",\"due\":%d,\"operations\":[%s]}"
                .formatted(
                        id,
                        random.nextInt(50 * operations * Math.max(1, orders / machines)),
                        list(
                                operations,
                                step -> "{\"id\":\"s%d\",\"duration\":%d,\"machines\":[\"m%d\"]}"
                                        .formatted(step, 1 + random.nextInt(99), random.nextInt(machines))));
    }

    private static String list(int size, IntFunction<String> element) {
        return IntStream.range(0, size).mapToObj(element).collect(Collectors.joining(","));
    }
}
