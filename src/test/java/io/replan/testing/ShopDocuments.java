package io.replan.testing;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Draws the shop documents of {@link Shops}. Each call goes on in the same random sequence. */
public final class ShopDocuments {
    /** A Monday. European clocks change on the following weekend. */
    public static final Instant START = Instant.parse("2027-03-22T06:00:00Z");

    private static final int PLANT_FAMILIES = 6;

    private final Random random;

    public ShopDocuments(long seed) {
        // Neighbouring seeds would otherwise begin with nearly the same draws.
        random = new Random(new SplittableRandom(seed).nextLong());
    }

    public ObjectNode standard(String family) {
        return switch (family) {
            case "rigs" -> rigs(100, 5);
            case "due" -> due(100, 5);
            case "server" -> server(100, 1);
            case "batches" -> batches(5, 12, 5, 4, 4);
            case "resources" -> resources(10, 5, 3);
            case "plant" -> plant(60, 12, true, true);
            default -> throw new IllegalArgumentException(family + " is not one of " + Shops.FAMILIES);
        };
    }

    public ObjectNode rigs(int orders, int machines) {
        ObjectNode shop = shop("hour", "makespan");
        List<String> rigs = names("rig", machines);
        rigs.forEach(rig -> add(shop, "machines", rig));
        for (String pad : names("pad", orders)) {
            ObjectNode order = add(shop, "orders", pad).put("release", between(0, 10 * orders / machines));
            ObjectNode durations = add(order, "operations", "drill").putObject("durations");
            rigs.forEach(rig -> durations.put(rig, between(10, 40)));
        }
        return shop;
    }

    public ObjectNode due(int orders, int machines) {
        ObjectNode shop = shop("minute", "total-tardiness");
        int[] lengths = random.ints(orders, 1, 101).toArray();
        int date = (int) (0.6 * Arrays.stream(lengths).sum() / machines);
        for (int m = 0; m < machines; m++) {
            add(shop, "machines", "press-" + (m + 1))
                    .put("group", "presses")
                    .put("availableFrom", m == 0 ? 0 : between(0, (int) (1.2 * date)));
        }
        for (int j = 0; j < orders; j++) {
            operation(add(shop, "orders", "job-" + (j + 1)).put("due", date), "press", "presses", lengths[j]);
        }
        return shop;
    }

    public ObjectNode server(int orders, double load) {
        ObjectNode shop = shop("minute", "total-completion").put("setupCrew", 1);
        names("cell", 2).forEach(cell -> add(shop, "machines", cell).put("group", "cells"));
        for (String job : names("job", orders)) {
            operation(add(shop, "orders", job), "mill", "cells", between(1, 100))
                    .put("setup", between(1, (int) (100 * load)));
        }
        return shop;
    }

    public ObjectNode batches(int orders, int quantity, int machines, int spread, int setupSpread) {
        ObjectNode shop = shop("minute", "makespan");
        List<String> types = names("type", orders);
        List<String> stages = names("stage", machines);
        stages.forEach(stage -> add(shop, "machines", stage));
        for (int j = 0; j < orders; j++) {
            ObjectNode order = add(shop, "orders", "lot-" + (j + 1))
                    .put("family", types.get(j))
                    .put("quantity", quantity)
                    .put("minBatch", 2);
            stages.forEach(stage ->
                    operation(order, stage, stage, between(2, 2 * spread)).put("perPiece", true));
        }
        stages.forEach(stage -> changeovers(shop, types, 2, 2 * setupSpread).forEach(row -> row.put("machine", stage)));
        return shop;
    }

    public ObjectNode resources(int orders, int steps, int kinds) {
        ObjectNode shop = shop("hour", "makespan");
        List<String> crews = names("crew", kinds);
        for (String unit : names("unit", orders)) {
            ObjectNode order = add(shop, "orders", unit);
            for (String step : names("step", steps)) {
                ObjectNode needs = add(order, "operations", step)
                        .put("duration", between(1, 20))
                        .putObject("needs");
                sample(crews, between(1, kinds)).forEach(crew -> needs.put(crew, between(1, 6)));
            }
        }
        crews.forEach(crew -> add(shop, "resources", crew).put("capacity", between(8, 14)));
        return shop;
    }

    public ObjectNode plant(int orders, int machines, boolean shifts, boolean crews) {
        ObjectNode shop = shop("minute", "total-tardiness").put("timeZone", "Europe/Berlin");
        List<String> centres = names("centre", Math.max(2, machines / 3));
        List<String> parts = names("part", PLANT_FAMILIES);
        for (int m = 0; m < machines; m++) {
            ObjectNode machine = add(shop, "machines", "m-" + (m + 1))
                    .put("group", centres.get(m % centres.size()))
                    .put("family", parts.get(random.nextInt(parts.size())));
            if (shifts) {
                machine.put("calendar", "two-shift");
            }
        }
        int window = orders * 300 / machines * (shifts ? 2 : 1) / 3;
        for (String id : names("wo", orders)) {
            int release = between(0, window);
            ObjectNode order = add(shop, "orders", id)
                    .put("family", parts.get(random.nextInt(parts.size())))
                    .put("release", release)
                    .put("weight", between(1, 3))
                    .put("due", release + between(100, Math.max(200, window)));
            route(order, sample(centres, between(2, Math.min(6, centres.size()))), crews);
        }
        if (shifts) {
            twoShifts(add(shop, "calendars", "two-shift"));
        }
        if (crews) {
            add(shop.put("setupCrew", Math.max(1, machines / 4)), "resources", "crane")
                    .put("capacity", Math.max(1, machines / 5));
        }
        changeovers(shop, parts, 5, 40);
        return shop;
    }

    private void route(ObjectNode order, List<String> centres, boolean crane) {
        for (int step = 0; step < centres.size(); step++) {
            ObjectNode operation = operation(order, "op-" + 10 * (step + 1), centres.get(step), between(10, 110));
            if (random.nextDouble() < 0.15 && crane) {
                operation.putObject("needs").put("crane", 1);
            }
        }
    }

    private static void twoShifts(ObjectNode calendar) {
        shift(calendar, "06:00", "22:00", "mon", "tue", "wed", "thu");
        shift(calendar, "06:00", "13:30", "fri");
        shift(calendar, "22:00", "06:00", "sat");
        calendar.putArray("closed").add("2027-03-26");
    }

    private static void shift(ObjectNode calendar, String from, String to, String... days) {
        ArrayNode list = calendar.withArray("shifts")
                .addObject()
                .put("from", from)
                .put("to", to)
                .putArray("days");
        Arrays.stream(days).forEach(list::add);
    }

    private List<ObjectNode> changeovers(ObjectNode shop, List<String> families, int least, int most) {
        List<ObjectNode> rows = new ArrayList<>();
        for (String from : families) {
            for (String to : families) {
                if (!from.equals(to)) {
                    rows.add(shop.withArray("setups")
                            .addObject()
                            .put("from", from)
                            .put("to", to)
                            .put("duration", between(least, most)));
                }
            }
        }
        return rows;
    }

    private static ObjectNode shop(String unit, String objective) {
        return JsonNodeFactory.instance
                .objectNode()
                .put("start", START.toString())
                .put("timeUnit", unit)
                .put("objective", objective);
    }

    private static ObjectNode operation(ObjectNode order, String id, String machine, int duration) {
        ObjectNode operation = add(order, "operations", id).put("duration", duration);
        operation.putArray("machines").add(machine);
        return operation;
    }

    private static ObjectNode add(ObjectNode parent, String list, String id) {
        return parent.withArray(list).addObject().put("id", id);
    }

    private static List<String> names(String prefix, int count) {
        return IntStream.rangeClosed(1, count).mapToObj(n -> prefix + "-" + n).toList();
    }

    private List<String> sample(List<String> names, int count) {
        List<String> shuffled = new ArrayList<>(names);
        Collections.shuffle(shuffled, random);
        return shuffled.subList(0, count);
    }

    private int between(int least, int most) {
        return random.nextInt(least, most + 1);
    }
}
