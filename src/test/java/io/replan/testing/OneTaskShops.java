package io.replan.testing;

import io.replan.shop.Shop;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Seeded small shops of the three papers whose orders have one operation. */
public final class OneTaskShops {
    private final Random random;

    /** The chance of each thing that the papers do not have. */
    private final double oddity;

    private OneTaskShops(long seed, double oddity) {
        random = new Random(new SplittableRandom(seed).nextLong());
        this.oddity = oddity;
    }

    /** Shops that the paper's solver fits exactly. */
    public static OneTaskShops plain(long seed) {
        return new OneTaskShops(seed, 0);
    }

    /** Shops as the floor leaves them: with work under way, downtime, pins, weights, and work that takes no time. */
    public static OneTaskShops untidy(long seed) {
        return new OneTaskShops(seed, 0.06);
    }

    /** Unrelated machines with releases, and now and then limits or downtime. */
    public Shop rigs(int mostOrders) {
        int machines = between(1, 3);
        double limits = chance(0.3) ? 0.6 : 0;
        double downtime = chance(0.3) ? 0.6 : 0;
        int lastRelease = between(0, 3) * 4;
        List<String> fleet = list(machines, m -> {
            return machine(
                    m,
                    maybe(0.3, ",'availableFrom':" + between(1, 14))
                            + maybe(
                                    limits,
                                    chance(0.5) ? ",'minTasks':" + between(1, 2) : ",'maxTasks':" + between(1, 3)),
                    downtime);
        });
        List<String> orders = list(between(2, mostOrders), o -> {
            int sure = random.nextInt(machines);
            String durations = IntStream.range(0, machines)
                    .filter(m -> m == sure || (m == 0 && oddity > 0) || chance(0.85))
                    .mapToObj(m -> "'m" + m + "':" + length(9))
                    .collect(Collectors.joining(","));
            return order(
                    o,
                    ",'release':" + between(0, lastRelease),
                    "'durations':{" + durations + "}" + maybe(0.1, ",'setup':1"));
        });
        return shop("'objective':'makespan'" + maybe(oddity, ",'setupCrew':1"), fleet, orders);
    }

    /** Identical machines with one due date; some start after it. */
    public Shop due(int mostOrders) {
        int due = between(0, 16);
        int longest = chance(0.5) ? 6 : 14;
        String terms = ",'due':" + due + maybe(0.2, ",'weight':2.5");
        return shop(
                "'objective':'total-tardiness'",
                list(between(1, 4), m -> machine(m, maybe(0.7, ",'availableFrom':" + between(0, due + 6)), oddity)),
                list(between(2, mostOrders), o -> order(o, terms, "'machines':['all'],'duration':" + length(longest))));
    }

    /** Identical machines that one robot loads. */
    public Shop server(int mostOrders, int machines) {
        int longestSetup = between(1, 12);
        double late = chance(0.4) ? 0.6 : 0;
        return shop(
                "'objective':'total-completion','setupCrew':1",
                list(machines, m -> machine(m, maybe(late, ",'availableFrom':" + between(1, 12)), oddity)),
                list(
                        between(2, mostOrders),
                        o -> order(
                                o,
                                maybe(3 * oddity, ",'weight':" + between(0, 4)),
                                "'machines':['all'],'duration':%d,'setup':%d"
                                        .formatted(length(9), chance(oddity) ? 0 : between(1, longestSetup)))));
    }

    private static Shop shop(String head, List<String> machines, List<String> orders) {
        return Solving.shop("{'timeUnit':'hour',%s,'machines':%s,'orders':%s}".formatted(head, machines, orders));
    }

    private String machine(int number, String rest, double downtime) {
        int down = between(1, 12);
        return "{'id':'m" + number + "','group':'all'" + rest
                + maybe(downtime, ",'downtime':[{'from':%d,'until':%d}]".formatted(down, down + between(1, 6)))
                + "}";
    }

    private String order(int number, String terms, String operation) {
        String state = maybe(oddity, "'pin':{'start':" + between(1, 9) + "}");
        if (number == 0 && chance(8 * oddity)) {
            state = chance(0.5)
                    ? "'state':'running','machine':'m0','start':0,'remaining':" + between(1, 20)
                    : "'state':'setting-up','machine':'m0','setupStart':0,'setupDuration':" + between(1, 6);
        }
        return "{'id':'o" + number + "'" + terms
                + maybe(terms.contains("release") ? 0 : oddity, ",'release':" + between(1, 6))
                + ",'operations':[{'id':'do'," + operation + maybe(oddity, ",'unbroken':true") + "}]"
                + (state.isEmpty() ? "" : ",'progress':{'tasks':[{'operation':'do'," + state + "}]}")
                + "}";
    }

    private int length(int longest) {
        return chance(oddity / 2) ? 0 : between(1, longest);
    }

    private static List<String> list(int size, IntFunction<String> item) {
        return IntStream.range(0, size).mapToObj(item).toList();
    }

    private String maybe(double probability, String text) {
        return chance(probability) ? text : "";
    }

    private boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    private int between(int least, int most) {
        return least + random.nextInt(most - least + 1);
    }
}
