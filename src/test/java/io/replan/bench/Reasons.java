package io.replan.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.schedule.Delay;
import io.replan.schedule.OrderOutcome;
import io.replan.schedule.Schedule;
import io.replan.solver.Planner;
import io.replan.solver.Request;
import io.replan.solver.model.Budget;
import io.replan.testing.ShopDocuments;
import io.replan.testing.Shops;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * How often {@code why} is right: takes the named cause out of a seeded shop, plans that shop from nothing, and sees whether
 * the order is earlier. Arguments: the first seed, the number of shops, and the steps of each search.
 */
public final class Reasons {

    public static final Set<Delay.Kind> REMOVABLE = EnumSet.complementOf(EnumSet.of(Delay.Kind.WORK));

    private static final Planner PLANNER = new Planner((shop, failure) -> {
        throw new AssertionError(shop, failure);
    });

    /** How often a kind of cause was named, and how often the order was earlier without it. */
    public record Tally(int named, int earlier) {}

    private Reasons() {}

    public static void main(String[] args) {
        measure(Integer.parseInt(args[0]), Integer.parseInt(args[1]), Integer.parseInt(args[2]))
                .forEach((kind, tally) -> System.out.printf(
                        "%-9s %5d of %5d  %.1f%%%n",
                        kind.label(), tally.earlier(), tally.named(), 100.0 * tally.earlier() / tally.named()));
    }

    public static Map<Delay.Kind, Tally> measure(int firstSeed, int shops, int steps) {
        Map<Delay.Kind, Tally> tallies = new EnumMap<>(Delay.Kind.class);
        for (int seed = firstSeed; seed < firstSeed + shops; seed++) {
            ObjectNode shop = troubled(seed);
            for (OrderOutcome order : plan(shop, steps).orders()) {
                Delay why = order.why();
                if (why != null && REMOVABLE.contains(why.kind())) {
                    boolean earlier = plan(without(shop.deepCopy(), why, order.id()), steps).orders().stream()
                            .anyMatch(after -> after.id().equals(order.id()) && after.end() < order.end());
                    tallies.merge(
                            why.kind(),
                            new Tally(1, earlier ? 1 : 0),
                            (a, b) -> new Tally(a.named() + b.named(), a.earlier() + b.earlier()));
                }
            }
        }
        return tallies;
    }

    private static Schedule plan(ObjectNode shop, int steps) {
        return PLANNER.plan(Request.fresh("reasons", Shops.read(shop), 1), Budget.ofSteps(steps));
    }

    /** A small plant with some of every hindrance. */
    private static ObjectNode troubled(int seed) {
        Random random = new Random(new SplittableRandom(-seed).nextLong());
        ObjectNode shop = new ShopDocuments(seed)
                .plant(4 + random.nextInt(7), 4 + random.nextInt(5), seed % 3 == 0, seed % 2 == 0);
        if (seed % 3 == 0) {
            ((ObjectNode) shop.at("/calendars/0/shifts/0")).put("to", "14:00");
        }
        for (JsonNode machine : shop.get("machines")) {
            if (random.nextInt(6) == 0) {
                int from = random.nextInt(400);
                ((ObjectNode) machine)
                        .putArray("downtime")
                        .addObject()
                        .put("from", from)
                        .put("until", from + 30 + random.nextInt(500));
            }
        }
        for (int at = 0; at < shop.get("orders").size(); at++) {
            ObjectNode order = (ObjectNode) shop.get("orders").get(at);
            order.put("due", order.get("due").asInt() + random.nextInt(300));
            if (at > 0 && random.nextInt(8) == 0) {
                order.putArray("after")
                        .add(shop.get("orders").get(random.nextInt(at)).get("id"));
            } else if (random.nextInt(15) == 0) {
                order.putObject("progress")
                        .putArray("tasks")
                        .addObject()
                        .put("operation", "op-10")
                        .putObject("pin")
                        .put("start", order.get("release").asInt() + random.nextInt(500));
            }
            for (JsonNode operation : order.get("operations")) {
                if (seed % 4 == 0 && random.nextInt(3) == 0) {
                    ((ObjectNode) operation).put("setup", 20 + random.nextInt(60));
                } else if (seed % 4 == 2 && random.nextInt(3) == 0) {
                    ((ObjectNode) operation).putObject("needs").put("crane", 1);
                }
            }
        }
        if (seed % 5 == 1) {
            addLateSteel(shop, random);
        } else if (seed % 5 == 3) {
            addFitter(shop, random);
        }
        return shop;
    }

    private static void addLateSteel(ObjectNode shop, Random random) {
        shop.putArray("materials")
                .addObject()
                .put("id", "steel")
                .put("stock", 1)
                .putArray("receipts")
                .addObject()
                .put("at", 200 + random.nextInt(600))
                .put("quantity", 100);
        for (JsonNode order : shop.get("orders")) {
            if (random.nextBoolean()) {
                ((ObjectNode) order.at("/operations/0")).putObject("consumes").put("steel", 1);
            }
        }
    }

    private static void addFitter(ObjectNode shop, Random random) {
        ObjectNode fitter = shop.withArray("resources").addObject();
        int away = random.nextInt(300);
        fitter.put("id", "fitter").put("kind", "people").put("capacity", 1);
        fitter.putArray("downtime").addObject().put("from", away).put("until", away + 60 + random.nextInt(300));
        for (JsonNode order : shop.get("orders")) {
            for (JsonNode operation : order.get("operations")) {
                if (random.nextInt(4) == 0) {
                    ((ObjectNode) operation).withObjectProperty("needs").put("fitter", 1);
                }
            }
        }
    }

    private static ObjectNode without(ObjectNode shop, Delay why, String id) {
        ObjectNode order = find(shop, "orders", id);
        switch (why.kind()) {
            case OUTAGE -> find(shop, "machines", why.subject()).remove("downtime");
            case CALENDAR -> find(shop, "calendars", why.subject()).retain("id");
            case CREW -> shop.remove("setupCrew");
            case RESOURCE ->
                find(shop, "resources", why.subject()).put("capacity", 1000).remove("downtime");
            case MATERIAL -> find(shop, "materials", why.subject()).put("stock", 1000);
            case RELEASE -> order.remove("release");
            case ORDER -> order.remove("after");
            case PIN -> order.remove("progress");
            case MACHINE -> giveOwnMachine(shop, order, why.subject());
            case WORK -> throw new IllegalArgumentException(why.kind() + " cannot be removed");
        }
        return shop;
    }

    /** A twin of the machine, which only this order may use and which is set up for it. */
    private static void giveOwnMachine(ObjectNode shop, ObjectNode order, String machine) {
        ObjectNode twin = find(shop, "machines", machine).deepCopy();
        String group = twin.remove("group").asText();
        shop.withArray("machines").add(twin.put("id", "twin").set("family", order.get("family")));
        for (JsonNode operation : order.get("operations")) {
            if (List.of(group, machine)
                    .contains(operation.get("machines").get(0).asText())) {
                ((ObjectNode) operation).withArray("machines").add("twin");
            }
        }
    }

    private static ObjectNode find(ObjectNode shop, String list, String id) {
        for (JsonNode entry : shop.get(list)) {
            if (entry.get("id").asText().equals(id)) {
                return (ObjectNode) entry;
            }
        }
        throw new IllegalArgumentException("no " + id + " in " + list);
    }
}
