package io.replan.testing;

import io.replan.shop.Shop;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Seeded flow lines and projects in minutes, small enough for exhaustive search, fresh or with work under way. */
public final class LineShops {
    private final Random random;
    private final boolean live;

    private LineShops(long seed) {
        random = new Random(new SplittableRandom(seed).nextLong());
        live = chance(0.5);
    }

    /** A line with at most so many tasks, however it is split. */
    public static Shop line(long seed, int mostTasks, boolean split) {
        return Solving.shop(new LineShops(seed).line(mostTasks, split));
    }

    /** So many operations in chains, on shared resources and now and then a machine. */
    public static Shop project(long seed, int tasks) {
        return Solving.shop(new LineShops(seed).project(tasks));
    }

    private String line(int mostTasks, boolean split) {
        int stages = between(2, 3);
        boolean changeovers = chance(0.7);
        List<String> orders = new ArrayList<>();
        for (int left = mostTasks / stages; left > 0; ) {
            int batches = split && (orders.isEmpty() || chance(0.5)) ? Math.min(left, between(2, 3)) : 1;
            left -= batches;
            orders.add(lot(orders.size(), stages, batches, !changeovers));
        }
        List<String> machines = new ArrayList<>();
        List<String> setups = new ArrayList<>();
        for (int m = 0; m < stages; m++) {
            machines.add("{'id':'m" + m + "'" + maybe(live, ",'availableFrom':" + between(1, 9))
                    + maybe(live, ",'family':'f" + between(0, 2) + "'") + "}");
            for (int pair = 0; changeovers && pair < 9; pair++) {
                if (pair / 3 != pair % 3 || chance(0.15)) {
                    setups.add("{'machine':'m%d','from':'f%d','to':'f%d','duration':%d}"
                            .formatted(m, pair / 3, pair % 3, between(0, 9)));
                }
            }
        }
        return "{'objective':'makespan','machines':%s,'setups':%s,'orders':%s}".formatted(machines, setups, orders);
    }

    private String lot(int number, int stages, int batches, boolean loading) {
        int skipped = number > 0 && chance(0.2) ? random.nextInt(stages) : -1;
        List<String> operations = IntStream.range(0, stages)
                .filter(m -> m != skipped)
                .mapToObj(m -> "{'id':'s%d','machines':['m%d'],'duration':%d,'perPiece':%b%s}"
                        .formatted(
                                m,
                                m,
                                between(chance(0.1) ? 0 : 1, 5),
                                chance(0.9),
                                maybe(loading, ",'setup':" + between(1, 3))))
                .toList();
        int quantity = batches == 1 ? between(1, 3) : 2 * batches + between(0, 1);
        return "{'id':'o%d','family':'f%d','quantity':%d,'minBatch':2%s,'operations':%s%s}"
                .formatted(number, between(0, 2), quantity, maybe(live, ",'release':" + between(1, 9)), operations, "");
    }

    private String project(int tasks) {
        int[] capacity =
                IntStream.range(0, between(1, 3)).map(r -> between(2, 7)).toArray();
        List<String> orders = new ArrayList<>();
        for (int left = tasks; left > 0; ) {
            int steps = between(1, Math.min(3, left));
            left -= steps;
            int number = orders.size();
            orders.add("{'id':'o" + number + "'" + maybe(live, ",'release':" + between(1, 9))
                    + (number > 0 && chance(0.2) ? ",'after':['o" + random.nextInt(number) + "']" : "")
                    + ",'operations':"
                    + IntStream.range(0, steps)
                            .mapToObj(step -> step(step, capacity, number + step == 0))
                            .toList()
                    + "}");
        }
        List<String> resources = IntStream.range(0, capacity.length)
                .mapToObj(r -> "{'id':'r" + r + "','capacity':" + capacity[r] + "}")
                .toList();
        return "{'objective':'makespan','machines':[{'id':'m'%s}],'resources':%s,'orders':%s}"
                .formatted(maybe(live, ",'availableFrom':" + between(1, 5)), resources, orders);
    }

    private String step(int step, int[] capacity, boolean needy) {
        String needs = IntStream.range(0, capacity.length)
                .filter(r -> needy || chance(0.7))
                .mapToObj(r -> "'r" + r + "':" + between(1, capacity[r]))
                .collect(Collectors.joining(","));
        boolean machine = chance(0.15);
        return "{'id':'s%d','duration':%d,'needs':{%s}%s}"
                .formatted(
                        step,
                        between(machine || needy || chance(0.7) ? 1 : 0, 8),
                        needs,
                        machine ? ",'machines':['m']" : "");
    }

    private String maybe(boolean allowed, String text) {
        return allowed && chance(0.5) ? text : "";
    }

    private boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    private int between(int least, int most) {
        return least + random.nextInt(most - least + 1);
    }
}
