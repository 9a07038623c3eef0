package io.replan.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.CloudEvent;
import io.replan.format.CloudEvents;
import io.replan.format.Json;
import io.replan.format.file.FileOptions;
import io.replan.format.file.ShopFiles;
import io.replan.live.Reviser;
import io.replan.live.ShopState;
import io.replan.shop.Shop;
import io.replan.solver.model.Budget;
import io.replan.testing.LiveShop;
import io.replan.testing.Shops;
import io.replan.testing.Solving;
import io.replan.testing.Traffic;
import io.replan.testing.Workbooks;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Large shops and long lives. Run it with JAVA_OPTS=-Xmx1g. Arguments: any of first, repair, overrun, steady and workbook. */
public final class Scale {
    private Scale() {}

    public static void main(String... names) {
        Map<String, Runnable> parts = new TreeMap<>(Map.of(
                "first",
                Scale::first,
                "repair",
                Scale::repair,
                "overrun",
                Scale::overrun,
                "steady",
                Scale::steady,
                "workbook",
                Scale::workbook));
        (names.length == 0 ? parts.keySet() : List.of(names))
                .forEach(name -> parts.get(name).run());
    }

    /** A plant with shifts, a crew and a crane, and one machine for every hundred tasks. */
    private static Shop plant(int tasks) {
        return Shops.plant(1, tasks / 4 - tasks / 200, Math.max(18, tasks / 100), true, true);
    }

    private static void first() {
        Shop large = plant(50_000);
        long tasks = large.orders().values().stream()
                .mapToLong(order -> order.operations().size())
                .sum();
        Runs.report(
                "first plan of %d tasks, in a cold Java with %d MiB, ms"
                        .formatted(tasks, Runtime.getRuntime().maxMemory() >> 20),
                Runs.millis(() -> Runs.solve(large, 0.1)),
                "at most 2000 in 1 GiB");
        double[] time = new double[2];
        double[] memory = new double[2];
        for (int size = 1; size >= 0; size--) {
            Shop shop = plant(size == 0 ? 1000 : 10_000);
            IntStream.range(0, 30).forEach(round -> Runs.solve(shop, 0));
            time[size] =
                    Runs.median(IntStream.range(0, 21).mapToDouble(round -> Runs.millis(() -> Runs.solve(shop, 0))));
            memory[size] = memory(size == 0 ? 1000 : 10_000);
        }
        Runs.report(
                "first plan: %.1f ms at 1,000 tasks, %.1f ms at 10,000; times".formatted(time[0], time[1]),
                time[1] / time[0],
                "at most 15");
        Runs.report(
                "shop, problem and plan: %.2f MiB and %.2f MiB; times".formatted(memory[0], memory[1]),
                memory[1] / memory[0],
                "at most 12");
    }

    private static double memory(int tasks) {
        double before = Runs.liveHeap();
        List<List<Object>> held = Stream.generate(() -> plant(tasks))
                .limit(10)
                .map(shop -> List.of(shop, Solving.problem(shop), Runs.solve(shop, 0)))
                .toList();
        return (Runs.liveHeap() - before)
                / held.stream().filter(Objects::nonNull).count();
    }

    private static void repair() {
        Shop shop = plant(10_000);
        ShopState state = new ShopState(shop, Runs.solve(shop, 1));
        Reviser reviser = new Reviser(Runs.PLANNER);
        double[] times = IntStream.range(0, 60)
                .mapToDouble(n -> {
                    String machine = List.copyOf(shop.machines().keySet()).get(n);
                    ObjectNode order = Json.object().put("id", "rush").put("due", 100);
                    order.putArray("operations")
                            .addObject()
                            .put("id", "only")
                            .putObject("durations")
                            .put(machine, 60);
                    CloudEvent event = n % 2 == 0
                            ? new CloudEvent(
                                    "bench",
                                    "e",
                                    "machine.down",
                                    "bench",
                                    shop.asOf(),
                                    Json.object().put("machine", machine).put("until", 600))
                            : new CloudEvent("bench", "e", "order.arrived", "bench", shop.asOf(), order);
                    return Runs.millis(() -> Objects.requireNonNull(
                            reviser.revise(state, List.of(event), id -> null, policy -> Runs.budget(0))
                                    .revised()));
                })
                .skip(20)
                .toArray();
        Runs.report(
                "event to verified repair, " + state.schedule().tasks().size() + " tasks: median, ms",
                Runs.median(Arrays.stream(times)),
                "under 100");
        Runs.report("the same: longest of 40, ms", Arrays.stream(times).max().orElseThrow(), "");
    }

    private static void overrun() {
        Map<String, Shop> shops = new TreeMap<>(Map.of(
                "plant 200",
                plant(200),
                "plant 5000",
                plant(5000),
                "rigs 5000",
                Shops.rigs(1, 5000, 20),
                "due 5000",
                Shops.due(1, 5000, 20),
                "server 5000",
                Shops.server(1, 5000, 1),
                "resources 5000",
                Shops.resources(1, 500, 10, 3),
                "batches 100x10",
                Shops.batches(1, 100, 10, 10)));
        shops.forEach((name, shop) -> {
            Runs.warmUp(shop);
            for (double seconds : List.of(0.1, 1.0)) {
                double longest = IntStream.range(0, seconds < 1 ? 10 : 2)
                        .mapToDouble(round -> Runs.millis(() -> Runs.solve(shop, seconds)))
                        .max()
                        .orElseThrow();
                Runs.report(
                        "%s, budget %.0f ms: longest, ms".formatted(name, 1000 * seconds),
                        longest,
                        "at most %.0f".formatted(1100 * seconds + 10));
            }
        });
    }

    /** The search is cut to nothing, so that only the work that could grow is timed. */
    private static void steady() {
        Traffic traffic = new Traffic("steady", 25, 4, 8, 1);
        Reviser reviser = new Reviser(Runs.PLANNER);
        ShopState state = null;
        for (int part = 0; part < 5; part++) {
            long began = System.nanoTime();
            for (int n = 0; n < 20_000; n++) {
                Traffic.Sent sent = state == null ? traffic.defined(Duration.ZERO, Duration.ZERO) : traffic.next();
                CloudEvent event = CloudEvents.fromJson(Json.parse(sent.json(), 1), 0);
                state = Objects.requireNonNull(
                        reviser.revise(state, List.of(event), id -> null, policy -> Budget.ofSteps(0))
                                .revised());
            }
            double each = (System.nanoTime() - began) / 2e10;
            Runs.report(
                    "up to event %d: ms an event, and MiB of heap".formatted(20_000 * (part + 1)),
                    "%.3f %.1f".formatted(each, Runs.liveHeap()),
                    "flat");
        }
    }

    private static void workbook() {
        List<String> rows = new ArrayList<>(List.of("order,operation,machine,duration,due,quantity,family"));
        for (int n = 0; n < 50_000; n++) {
            rows.add("WO-%d,%d,M-%d,1:%d,2027-06-%d 12:00,%d,F%d"
                    .formatted(n / 5, n % 5, n % 97, 10 + n % 50, 10 + n / 5 % 19, 1 + n / 5 % 90, n / 5 % 13));
        }
        Map<String, byte[]> file = Map.of("orders.xlsx", Workbooks.of(Map.of("Operations", rows)));
        Runs.report(
                "a workbook of 50,000 rows, read for the first time, ms",
                Runs.millis(() -> ShopFiles.read(file, FileOptions.NONE, LiveShop.START)),
                "under 10000");
    }
}
