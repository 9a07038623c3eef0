package io.replan.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.schedule.Schedule;
import io.replan.shop.Shop;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timetable;
import io.replan.testing.ShopDocuments;
import io.replan.testing.Shops;
import io.replan.testing.Solving;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The specialists' families, beside their papers' figures. Arguments: any of rigs, due, server, batches and resources. */
public final class Papers {
    private static final List<Double> LOADS = List.of(0.1, 0.5, 0.8, 1.0, 1.5, 1.8, 2.0);
    private static final List<String> PUBLISHED = List.of("1.00", "1.01", "1.02", "1.02", "1.05", "1.03", "1.04");

    private Papers() {}

    public static void main(String... names) {
        Predicate<String> wanted = name -> names.length == 0 || List.of(names).contains(name);
        if (wanted.test("rigs")) {
            Runs.report(
                    "rigs 100x5, 1 s: mean proven gap, %",
                    Runs.mean(solved(10, 1, seed -> Shops.rigs(seed, 100, 5)).mapToDouble(Runs::provenGap)),
                    "at most 2; the paper 5");
        }
        if (wanted.test("due")) {
            List<Schedule> plans =
                    solved(5, 0.1, seed -> Shops.due(seed, 10_000, 50)).toList();
            Runs.report(
                    "due 10000x50, 100 ms: largest proven gap, %",
                    String.format(
                            Locale.ROOT,
                            "%.5f",
                            plans.stream().mapToDouble(Runs::provenGap).max().orElseThrow()),
                    "at most 0.1");
            Runs.report(
                    "due 10000x50, 100 ms: median time with verifying, ms",
                    Runs.median(plans.stream()
                            .mapToDouble(plan -> (double) plan.solver().millis())),
                    "");
        }
        if (wanted.test("server")) {
            server();
        }
        if (wanted.test("batches")) {
            List.of(6, 8, 12).forEach(Papers::batches);
        }
        if (wanted.test("resources")) {
            List<Schedule> plans =
                    solved(20, 1, seed -> Shops.resources(seed, 10, 5, 3)).toList();
            Runs.report(
                    "resources 10x5, 1 s: proved optimal",
                    plans.stream().filter(plan -> plan.objective().optimal()).count() + " of 20",
                    "most");
            Runs.report(
                    "resources 10x5, 1 s: mean proven gap, %",
                    Runs.mean(plans.stream().mapToDouble(Runs::provenGap)), "");
        }
    }

    private static Stream<Schedule> solved(int seeds, double seconds, LongFunction<Shop> shops) {
        Runs.warmUp(shops.apply(0));
        return LongStream.rangeClosed(1, seeds).mapToObj(shops).map(shop -> Runs.solve(shop, seconds));
    }

    private static void server() {
        Runs.warmUp(Shops.server(0, 250, 1));
        double sum = 0;
        for (double load : LOADS) {
            double ratio = Runs.mean(LongStream.rangeClosed(1, 5)
                    .mapToObj(seed -> Shops.server(seed, 250, load))
                    .mapToDouble(shop -> Runs.value(Runs.solve(shop, 1)) / serverBound(shop)));
            Runs.report(
                    "server 250, load " + load + ", 1 s: cost / max(LB1, LB2)",
                    ratio,
                    "the paper " + PUBLISHED.get(LOADS.indexOf(load)));
            sum += ratio;
        }
        Runs.report("server 250, all loads", String.format(Locale.ROOT, "%.4f", sum / LOADS.size()), "at most 1.026");
    }

    /** The paper's own two bounds: two machines with no robot, and the robot with no machines. */
    private static double serverBound(Shop shop) {
        Problem p = Solving.problem(shop);
        int[] lengths = IntStream.range(0, p.tasks)
                .map(t -> p.loading[t] + p.shortest(t))
                .sorted()
                .toArray();
        int[] loadings = Arrays.stream(p.loading).sorted().toArray();
        long machines = IntStream.range(0, p.tasks)
                .mapToLong(at -> (long) lengths[at] * ((p.tasks - at + 1) / 2))
                .sum();
        long robot = IntStream.range(0, p.tasks)
                .mapToLong(at -> (long) loadings[at] * (p.tasks - at) + p.shortest(at))
                .sum();
        return Solving.units(p, Math.max(machines, robot));
    }

    private static void batches(int pieces) {
        Runs.warmUp(Shops.batches(0, 5, pieces, 5));
        double belowBest = 0;
        double belowRule = 0;
        for (long seed = 1; seed <= 5; seed++) {
            ObjectNode document = new ShopDocuments(seed).batches(5, pieces, 5, 4, 4);
            double split = Runs.value(Runs.solve(Shops.read(document), 1));
            document.path("orders").forEach(order -> ((ObjectNode) order).remove("minBatch"));
            Schedule whole = Runs.solve(Shops.read(document), 20);
            assertThat(whole.objective().optimal())
                    .as("the unsplit plan is proved")
                    .isTrue();
            belowBest += 20 * (1 - split / Runs.value(whole));
            belowRule += 20 * (1 - split / inRuleThreeOrder(Solving.problem(Shops.read(document))));
        }
        Runs.report(
                "batches 5x" + pieces + ", 1 s: shorter than the best unsplit plan, %",
                belowBest,
                "at least 25 on average");
        Runs.report("batches 5x" + pieces + ", 1 s: shorter than unsplit in R3 order, %", belowRule, "the paper 30");
    }

    /** Whole orders, by the sum of the changeovers away from each. */
    private static double inRuleThreeOrder(Problem p) {
        long[] away = new long[p.orders];
        for (int t = 0; t < p.tasks; t++) {
            for (int other = 0; other < p.tasks; other++) {
                away[p.order[t]] += p.changeover(p.options[t][0], p.family[t], p.family[other]);
            }
        }
        int[] sequence = IntStream.range(0, p.tasks)
                .boxed()
                .sorted(Comparator.comparingLong(t -> away[p.order[t]]))
                .mapToInt(t -> t)
                .toArray();
        return Solving.units(
                p,
                Timetable.plan(
                                p,
                                sequence,
                                Arrays.stream(p.options)
                                        .mapToInt(options -> options[0])
                                        .toArray())
                        .cost);
    }
}
