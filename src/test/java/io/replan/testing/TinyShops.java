package io.replan.testing;

import io.replan.shop.Shop;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Seeded shops that are small enough for exhaustive search, each with a random choice of the contract's features. */
public final class TinyShops {
    private final Random random;
    private final boolean large;
    private final int machines;
    private final boolean resources;
    private final boolean loading;
    private final boolean calendars;

    private TinyShops(long seed, boolean large) {
        this.large = large;
        random = new Random(new SplittableRandom(seed).nextLong());
        machines = large ? between(4, 8) : between(1, 3);
        resources = chance(large ? 0.8 : 0.35);
        loading = chance(large ? 0.7 : 0.3);
        calendars = chance(large ? 0.8 : 0.35);
    }

    /** A shop in hours that has at most so many tasks, however it is split. None of its work is blocked. */
    public static Shop mixed(long seed, int mostTasks) {
        return Solving.shop(new TinyShops(seed, false).shop(mostTasks));
    }

    /** The same kind of shop with about so many tasks, and more machines. */
    public static Shop mixedOfSize(long seed, int tasks) {
        return Solving.shop(new TinyShops(seed, true).shop(tasks));
    }

    private String shop(int mostTasks) {
        List<String> orders = new ArrayList<>();
        for (int left = mostTasks; left > 0 && (large || orders.size() < 2 || chance(0.85)); ) {
            int steps = between(1, Math.min(3, left));
            boolean split = 2 * steps <= left && chance(0.25);
            left -= split ? 2 * steps : steps;
            orders.add(order(orders.size(), steps, split));
        }
        String objective =
                List.of("makespan", "total-tardiness", "total-completion").get(random.nextInt(3));
        return "{'timeUnit':'hour','objective':'%s','machines':%s,'orders':%s,'resources':[{'id':'r','capacity':3}],"
                        .formatted(
                                objective,
                                IntStream.range(0, machines)
                                        .mapToObj(this::machine)
                                        .toList(),
                                orders)
                + "'calendars':[{'id':'days','shifts':[{'days':['mon','tue','wed','thu','fri'],'from':'02:00','to':'14:00'}]},"
                + "{'id':'site','closed':[{'from':4,'until':9}]}]"
                + maybe(0.4, ",'setupCrew':1")
                + maybe(0.45, ",'setups':" + changeovers())
                + "}";
    }

    private String machine(int m) {
        int down = between(1, 8);
        return "{'id':'m" + m + "','group':'all'"
                + maybe(0.25, ",'availableFrom':" + between(1, 5))
                + maybe(0.4, ",'family':'f" + between(0, 2) + "'")
                + maybe(calendars ? 0.5 : 0, ",'calendar':'days'")
                + maybe(
                        calendars ? 0.4 : 0,
                        ",'downtime':[{'from':" + down + ",'until':" + (down + between(1, 4)) + "}]")
                + maybe(0.05, ",'maxTasks':" + between(1, 3))
                + "}";
    }

    private String order(int number, int steps, boolean split) {
        return "{'id':'o" + number + "','family':'f" + between(0, 2) + "','due':" + between(0, 14)
                + maybe(0.5, ",'weight':" + List.of("0", "0.5", "2", "3").get(random.nextInt(4)))
                + maybe(0.3, ",'release':" + between(1, 7))
                + maybe(number > 0 ? 0.15 : 0, ",'after':['o" + between(0, Math.max(0, number - 1)) + "']")
                + maybe(calendars ? 0.2 : 0, ",'calendar':'site'")
                + (split ? ",'minBatch':2,'quantity':" + between(4, 5) : "")
                + ",'operations':"
                + IntStream.range(0, steps)
                        .mapToObj(step -> operation(step, split))
                        .toList() + "}";
    }

    private String operation(int step, boolean split) {
        int longest = split ? 2 : 6;
        String where = switch (random.nextInt(resources ? 5 : 4)) {
            case 0 -> "'machines':['all'],'duration':" + between(1, longest);
            case 1 -> "'durations':{'all':" + between(1, longest) + ",'m0':" + between(1, longest) + "}";
            case 4 -> "'duration':" + between(0, longest);
            default ->
                "'machines':['m" + random.nextInt(machines) + "'],'duration':" + between(chance(0.1) ? 0 : 1, longest);
        };
        return "{'id':'s" + step + "'," + where
                + maybe(split ? 0.85 : 0, ",'perPiece':true")
                + maybe(loading ? 0.6 : 0, ",'setup':" + between(1, 2))
                + maybe(resources ? 0.7 : 0, ",'needs':{'r':" + between(1, 3) + "}")
                + maybe(calendars ? 0.2 : 0, ",'unbroken':true")
                + "}";
    }

    private Collection<String> changeovers() {
        List<String> families = List.of("f0", "f1", "f2", "*");
        Map<String, String> rows = new TreeMap<>();
        for (int row = between(2, 8); row > 0; row--) {
            String key = "{'from':'%s','to':'%s'%s"
                    .formatted(
                            families.get(random.nextInt(4)),
                            families.get(random.nextInt(4)),
                            maybe(0.3, ",'machine':'" + (chance(0.5) ? "m0" : "all") + "'"));
            rows.put(key, key + ",'duration':" + between(0, 4) + "}");
        }
        return rows.values();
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
