package io.replan.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.CloudEvent;
import io.replan.format.Json;
import io.replan.solver.model.Problem;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded streams for the families of {@link Shops}: arrivals, breakdowns, new changeovers and ticks, as work goes on. */
public final class EventStreams {
    private final String family;
    private final Random random;
    private final ShopDocuments documents;
    private final ObjectNode shop;
    private final long pace;
    private final Deque<JsonNode> orders = new ArrayDeque<>();
    private final List<CloudEvent> events = new ArrayList<>();
    private long now;

    private EventStreams(String family, long seed) {
        this.family = family;
        random = new Random(seed);
        documents = new ShopDocuments(seed);
        shop = documents.standard(family);
        shop.putObject("policy").put("progress", "assumed").put("improveFor", 0);
        Problem problem = Solving.problem(Shops.read(shop));
        double work = Solving.units(
                problem,
                IntStream.range(0, problem.tasks).map(problem::shortest).sum());
        pace = Math.max(1, Math.round(0.6 * work / problem.orders / (problem.machines == 0 ? 3 : problem.machines)));
    }

    public static List<CloudEvent> of(String family, long seed, int count) {
        EventStreams stream = new EventStreams(family, seed);
        long unit = Shops.read(stream.shop).unit().seconds();
        Map.Entry<String, JsonNode> next = Map.entry("shop.defined", stream.shop);
        for (int id = 0; id < count; id++) {
            stream.events.add(new CloudEvent(
                    "stream",
                    family + id,
                    next.getKey(),
                    family,
                    ShopDocuments.START.getEpochSecond() + stream.now * unit,
                    next.getValue()));
            next = stream.next();
        }
        return stream.events;
    }

    private Map.Entry<String, JsonNode> next() {
        now += random.nextLong(2 * pace + 1);
        double draw = random.nextDouble();
        if (draw < 0.6) {
            return Map.entry("order.arrived", arrival());
        } else if (draw < 0.75 && !shop.path("machines").isEmpty()) {
            return Map.entry(
                    "machine.down",
                    Json.object()
                            .put("machine", any("machines").path("id").asText())
                            .put("until", now + random.nextInt(2, 11) * pace));
        } else if (draw < 0.85 && !shop.path("setups").isEmpty()) {
            ObjectNode change = Json.object();
            change.putArray("setups").add(any("setups").put("duration", random.nextInt(2, 41)));
            return Map.entry("setup.changed", change);
        }
        return Map.entry("clock.ticked", Json.object());
    }

    private ObjectNode arrival() {
        if (orders.isEmpty()) {
            documents.standard(family).path("orders").forEach(orders::add);
        }
        ObjectNode order = ((ObjectNode) orders.pop()).put("id", "new-" + events.size());
        Stream.of("release", "due")
                .filter(order::has)
                .forEach(field -> order.put(field, order.path(field).asLong() + now));
        return family.equals("due") ? order.set("due", shop.at("/orders/0/due")) : order;
    }

    private ObjectNode any(String list) {
        return shop.path(list).get(random.nextInt(shop.path(list).size())).deepCopy();
    }
}
