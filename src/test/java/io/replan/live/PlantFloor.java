package io.replan.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.live.DisobedientFloor.Happening;
import io.replan.schedule.Task;
import io.replan.testing.LiveShop;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** A {@link DisobedientFloor} whose shop, machines and orders also have plant rules, and that sends their events too. */
final class PlantFloor {
    private static final List<String> MATERIALS = List.of("bar", "pin");

    private final DisobedientFloor floor;
    private final Random random;

    /** How likely each rule is; some floors have none of one kind. */
    private final double routes;

    private final double people;
    private final double ovens;
    private final double materials;
    private final boolean costs;

    private long now;

    PlantFloor(long seed) {
        floor = new DisobedientFloor(seed);
        random = new Random(new SplittableRandom(~seed).nextLong());
        routes = chance(0.7) ? 0.25 : 0;
        people = chance(0.7) ? 0.3 : 0;
        ovens = chance(0.6) ? 0.4 : 0;
        materials = chance(0.6) ? 0.3 : 0;
        costs = chance(0.5);
    }

    String shop() {
        ObjectNode shop = parse(floor.shop());
        shop.withArray("resources").addAll(List.of(staff(), welder("w1", "'steel','alloy'"), welder("w2", "'steel'")));
        MATERIALS.forEach(id -> shop.withArray("materials").add(material(id)));
        shop.path("machines").forEach(machine -> machine((ObjectNode) machine));
        shop.path("orders").forEach(order -> order((ObjectNode) order));
        costs(shop);
        return shop.toString();
    }

    Happening next(ShopState state) {
        if (chance(0.15)) {
            return ownEvent(state);
        }
        Happening next = floor.next(state);
        now = next.minute();
        ObjectNode data = parse(next.data());
        switch (next.type()) {
            case "order.arrived", "order.changed" -> order(data);
            case "machine.added", "machine.changed" -> machine(data);
            case "shop.changed" -> costs(data);
            default -> {
                if (data.has("scrap") && chance(routes)) {
                    data.put("scrap", 0.25);
                }
            }
        }
        return new Happening(now, next.type(), data.toString());
    }

    private Happening ownEvent(ShopState state) {
        String resource = pick("staff", "w1", "w2");
        String id = chance(0.3) ? ",'id':'leave'" : "";
        Task planned = state.schedule().tasks().stream()
                .filter(task -> task.state() == Task.State.PLANNED && task.machine() != null)
                .findFirst()
                .orElse(null);
        return switch (random.nextInt(planned == null ? 6 : 7)) {
            case 0 ->
                event(
                        "resource.down",
                        "{'resource':'%s'%s%s}"
                                .formatted(resource, id, chance(0.7) ? ",'until':" + (now + between(5, 200)) : ""));
            case 1, 2 -> event("resource.up", "{'resource':'%s'%s}".formatted(resource, id));
            case 3 -> event("material.changed", material(pick("bar", "pin")).toString());
            case 4 ->
                event(
                        "material.received",
                        "{'material':'%s','quantity':%d%s}"
                                .formatted(pick("bar", "pin"), between(1, 12), chance(0.6) ? ",'receipt':'po'" : ""));
            case 5 ->
                event("shop.changed", "{'resources':[%s],'dueTime':'%02d:00'}".formatted(staff(), between(0, 24)));
            default ->
                event(
                        pick("setup.started", "operation.started"),
                        LiveShop.about(planned.id().toString(), "'machine':'" + planned.machine() + "'"));
        };
    }

    private Happening event(String type, String data) {
        return new Happening(now, type, data);
    }

    private ObjectNode staff() {
        return parse(
                "{'id':'staff','kind':'people','staff':[{'calendar':'days','capacity':%d},{'calendar':'site','capacity':1}]}"
                        .formatted(between(1, 2)));
    }

    private ObjectNode welder(String id, String skills) {
        return parse("{'id':'%s','kind':'people','capacity':1,'skills':[%s]%s}"
                .formatted(id, skills, pick("", ",'calendar':'days'", ",'calendar':'site'")));
    }

    private ObjectNode material(String id) {
        return parse("{'id':'%s','stock':%d,'receipts':[{'id':'po','at':%d,'quantity':%d}]}"
                .formatted(id, between(0, 15), now + between(0, 300), between(1, 20)));
    }

    private void costs(ObjectNode shop) {
        if (costs && chance(0.8)) {
            ObjectNode rates =
                    shop.put("objective", "total-cost").putObject("costs").put("tardiness", between(1, 3));
            Stream.of("earliness", "lateOrder", "completion", "makespan", "flow", "setup")
                    .forEach(term -> rates.put(term, chance(0.4) ? between(1, 8) / 4.0 : 0));
        }
    }

    private void machine(ObjectNode machine) {
        set(machine, routes, "speed", pick("0.8", "1.25"));
        set(machine, costs ? 0.4 : 0, "cost", pick("0.5", "2"));
        set(machine, ovens, "capacity", pick("8", "14", "30"));
        set(machine, people, "needs", pick("{'staff':0.5}", "{'staff':1}", "{'crane':1}"));
        set(machine, people, "setupNeeds", pick("{'staff':1}", "{'steel':1}", "{'crane':1}"));
    }

    private void order(ObjectNode order) {
        if (order.has("quantity")) {
            set(order, routes, "maxBatch", pick("5", "6", "8"));
            set(order, routes / 2, "quantity", pick("2.5", "7.125"));
        }
        JsonNode route = order.path("operations");
        for (int step = 0; step < route.size(); step++) {
            ObjectNode operation = (ObjectNode) route.get(step);
            set(operation, step == 0 ? 0 : routes, "follows", step == 1 ? "[]" : pick("['s0']", "['s0','s1']"));
            set(operation, routes, "minWait", pick("5", "20"));
            set(operation, routes, "maxWait", operation.has("minWait") ? pick("20", "60") : pick("0", "15"));
            set(operation, routes, "transfer", pick("1", "2", "0.5"));
            set(operation, routes / 2, "release", String.valueOf(now + between(0, 100)));
            set(operation, routes / 2, "calendar", pick("'days'", "'site'"));
            set(operation, Math.max(routes / 2, ovens), "family", "'red'");
            set(
                    operation,
                    people,
                    "needs",
                    pick("{'staff':1}", "{'steel':1}", "{'alloy':1,'crane':1}", "{'steel':1,'staff':0.5}"));
            set(operation, people / 2, "setupNeeds", pick("{'staff':1}", "{'steel':1}"));
            set(operation, ovens / 2, "space", pick("0", "0.5", "2"));
            set(operation, materials, "consumes", pick("{'bar':1}", "{'pin':0.5}", "{'bar':0.5,'pin':1}"));
            set(operation, materials, "produces", pick("{'pin':2}", "{'bar':1}"));
            if (order.has("after") && chance(routes)) {
                operation.set("after", order.remove("after"));
            }
        }
    }

    private void set(ObjectNode owner, double probability, String field, String value) {
        if (chance(probability)) {
            owner.set(field, parse("{'value':" + value + "}").get("value"));
        }
    }

    private static ObjectNode parse(String json) {
        return (ObjectNode) Json.parse(json.replace('\'', '"'), 1);
    }

    private boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    private int between(int least, int most) {
        return random.nextInt(least, most + 1);
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
