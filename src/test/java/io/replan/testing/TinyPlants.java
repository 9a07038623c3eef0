package io.replan.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded shops in whole seconds, small enough for {@link EveryTiming}, each with a random mix of old and new rules. */
public final class TinyPlants {
    private final Random random;
    private final double routes;
    private final double people;
    private final double ovens;
    private final double materials;
    private final double calendars;
    private final boolean costs;

    private TinyPlants(long seed) {
        random = new Random(new SplittableRandom(seed).nextLong());
        routes = chance(0.6) ? 0.35 : 0;
        people = chance(0.45) ? 0.5 : 0;
        ovens = chance(0.3) ? 0.6 : 0;
        materials = chance(0.3) ? 0.5 : 0;
        calendars = chance(0.4) ? 0.4 : 0;
        costs = chance(0.35);
    }

    /** It has three or four tasks. */
    public static String of(long seed) {
        return new TinyPlants(seed).shop();
    }

    private String shop() {
        List<String> orders = new ArrayList<>();
        for (int left = between(3, 4); left > 0; ) {
            int steps = between(1, Math.min(3, left));
            orders.add(order(orders.size(), steps));
            left -= steps;
        }
        String objective = costs
                ? "'total-cost','costs':{'tardiness':" + between(1, 3)
                        + Stream.of("earliness", "lateOrder", "completion", "makespan", "flow", "setup")
                                .map(term -> maybe(0.35, term, pick("0.5", "1", "2")))
                                .collect(Collectors.joining())
                        + "}"
                : pick("'makespan'", "'total-tardiness'", "'total-completion'");
        return "{'timeUnit':'second','objective':" + objective + ",'orders':" + orders + ",'machines':"
                + List.of(machine(0), machine(1))
                + ",'calendars':" + List.of(calendar("a"), calendar("b"))
                + ",'resources':[{'id':'tool','capacity':2},{'id':'staff','kind':'people','staff':[{'calendar':'a','capacity':1},{'calendar':'b','capacity':1}]},"
                + "{'id':'w1','kind':'people','capacity':1,'calendar':'a','skills':['steel','alloy']},{'id':'w2','kind':'people','capacity':1,'calendar':'b','skills':['steel']}]"
                + ",'materials':[{'id':'bar','stock':%d,'receipts':[{'at':%d,'quantity':%d}]}]"
                        .formatted(between(0, 3), between(1, 8), between(2, 8))
                + maybe(0.2, "setupCrew", "1")
                + maybe(0.35, "setups", "[{'from':'*','to':'*','duration':1},{'from':'f0','to':'f1','duration':2}]")
                + "}";
    }

    private String calendar(String id) {
        int from = between(0, 6);
        return "{'id':'%s','closed':[{'from':%d,'until':%d}]}".formatted(id, from, from + between(1, 4));
    }

    private String machine(int m) {
        return "{'id':'m" + m + "'" + maybe(0.2, "availableFrom", between(1, 4)) + maybe(0.5, "family", "'f0'")
                + maybe(calendars, "calendar", pick("'a'", "'b'"))
                + maybe(routes / 2, "speed", "2") + maybe(costs ? 0.5 : 0, "cost", between(1, 2))
                + maybe(ovens, "capacity", between(3, 6))
                + maybe(people / 2, "needs", pick("{'staff':1}", "{'staff':0.5}"))
                + maybe(people / 2, "setupNeeds", "{'staff':1}") + "}";
    }

    private String order(int number, int steps) {
        return "{'id':'o" + number + "','family':'f" + between(0, 1) + "','quantity':" + between(1, 3) + ",'due':"
                + between(1, 10)
                + maybe(0.4, "weight", pick("0.5", "2", "3")) + maybe(0.25, "release", between(1, 4))
                + ",'operations':"
                + IntStream.range(0, steps)
                        .mapToObj(step -> operation(number, step))
                        .toList() + "}";
    }

    private String operation(int order, int step) {
        double linked = step == 0 ? 0 : routes;
        int minWait = chance(linked) ? between(1, 2) : 0;
        return "{'id':'s" + step + "','duration':" + between(1, 4) + ",'minWait':" + minWait
                + maybe(0.9, "machines", pick("['m0']", "['m1']", "['m0','m1']"))
                + maybe(0.2, "setup", 1) + maybe(calendars / 3, "unbroken", true)
                + maybe(linked / 2, "follows", step == 1 ? "[]" : pick("['s0']", "['s0','s1']"))
                + maybe(linked, "maxWait", minWait + between(0, 1)) + maybe(linked, "transfer", 1)
                + maybe(routes / 3, "release", between(1, 6)) + maybe(order == 0 ? 0 : routes / 3, "after", "['o0']")
                + maybe(calendars / 3, "calendar", "'b'") + maybe(Math.max(routes / 3, ovens), "family", "'f1'")
                + maybe(
                        Math.max(0.2, people),
                        "needs",
                        people == 0
                                ? "{'tool':" + between(1, 2) + "}"
                                : pick("{'staff':1}", "{'staff':1,'tool':2}", "{'steel':1}", "{'alloy':1}"))
                + maybe(materials, "consumes", "{'bar':1}") + maybe(materials / 2, "produces", "{'bar':2}") + "}";
    }

    private String maybe(double probability, String field, Object value) {
        return chance(probability) ? ",'" + field + "':" + value : "";
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    private int between(int least, int most) {
        return random.nextInt(least, most + 1);
    }
}
