package io.replan.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.shop.Shop;
import io.replan.solver.Planner;
import io.replan.solver.Request;
import io.replan.solver.model.Budget;
import io.replan.testing.ShopDocuments;
import io.replan.testing.Shops;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * How often work is blocked in shops that are built around a plan, where rigs' contracts and sites' permits end soon after
 * that plan is done with them. Arguments: the first seed, the number of shops, the most minutes to spare, and each plan's
 * milliseconds.
 */
public final class Room {

    private static final Planner PLANNER = new Planner((shop, failure) -> {
        throw new AssertionError(shop, failure);
    });

    private Room() {}

    public static void main(String[] args) {
        int shops = Integer.parseInt(args[1]);
        Duration time = Duration.ofMillis(Long.parseLong(args[3]));
        int first = Integer.parseInt(args[0]);
        List<Integer> seeds = IntStream.range(first, first + shops)
                .filter(seed -> !PLANNER.plan(
                                Request.fresh("room", feasible(seed, Integer.parseInt(args[2])), 1), Budget.of(time))
                        .blocked()
                        .isEmpty())
                .boxed()
                .toList();
        System.out.printf("%d of %d shops have blocked work: %s%n", seeds.size(), shops, seeds);
    }

    /** 4 to 20 orders of one to three operations, of 1 to 8 hours each, on 2 to 5 rigs. */
    public static Shop feasible(int seed, int spare) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        int[] free = new int[2 + random.nextInt(4)];
        int move = random.nextBoolean() ? 30 : 0;
        int mostSteps = 1 + random.nextInt(3);
        ObjectNode shop = Json.object().put("start", ShopDocuments.START.toString());
        shop.withArray("setups").addObject().put("from", "*").put("to", "*").put("duration", move);
        List<ObjectNode> orders = new ArrayList<>();
        for (int count = 4 + random.nextInt(17); orders.size() < count; ) {
            String id = "well-" + orders.size();
            ObjectNode order = Json.object()
                    .put("id", id)
                    .put("weight", 1 + random.nextInt(5))
                    .put("due", random.nextInt(4000));
            int end = 0;
            for (int step = random.nextInt(mostSteps); step >= 0; step--) {
                int rig = random.nextInt(free.length);
                int minutes = 60 + random.nextInt(421);
                ObjectNode operation = order.withArray("operations")
                        .addObject()
                        .put("id", "step-" + step)
                        .put("duration", minutes);
                for (int other = 0; other < free.length; other++) {
                    if (other == rig || random.nextInt(5) < 2) {
                        operation.withArray("machines").add("rig-" + other);
                    }
                }
                end = Math.max(end, free[rig] + move) + minutes;
                free[rig] = end;
            }
            if (random.nextInt(3) == 0) {
                shop.withArray("calendars")
                        .addObject()
                        .put("id", id)
                        .putArray("closed")
                        .addObject()
                        .put("from", end + random.nextInt(spare + 1))
                        .put("until", "2099-01-01");
                order.put("calendar", id);
            }
            orders.add(order);
        }
        for (int rig = 0; rig < free.length; rig++) {
            ObjectNode machine = shop.withArray("machines").addObject().put("id", "rig-" + rig);
            if (random.nextInt(4) > 0) {
                machine.putArray("downtime").addObject().put("from", free[rig] + random.nextInt(spare + 1));
            }
        }
        Collections.shuffle(orders, random);
        shop.putArray("orders").addAll(orders);
        return Shops.read(shop);
    }
}
