package io.replan.solver;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.CloudEvent;
import io.replan.live.Reviser;
import io.replan.live.ShopState;
import io.replan.schedule.Schedule;
import io.replan.shop.Shop;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Plan;
import io.replan.testing.EventStreams;
import io.replan.testing.ShopDocuments;
import io.replan.testing.Shops;
import io.replan.testing.Solving;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Holds what the engine reaches in so many steps. Each limit is a little above today's figure. */
class EngineQualityTest {
    private final Planner planner = new Planner((shop, failure) -> {
        throw new AssertionError(failure);
    });

    @Test
    void aSmallPlantIsFarBetterThanByDispatchingRulesAndNearItsBound() {
        Shop shop = Shops.plant(7, 60, 12, true, true);
        Schedule schedule = solve(shop, 3000);

        assertThat(value(schedule) / dispatched(shop)).isLessThan(0.43);
        assertThat(bound(schedule) / value(schedule)).isGreaterThan(0.3);
    }

    @Test
    void aLargePlantIsToo() {
        Shop shop = Shops.plant(7, 600, 45, true, true);
        Schedule schedule = solve(shop, 3000);

        assertThat(value(schedule) / dispatched(shop)).isLessThan(0.18);
    }

    @Test
    void aLargePlantsBoundCountsAllItsWorkCentres() {
        Schedule schedule = solve(Shops.plant(8, 1000, 60, true, true), 1500);

        assertThat(bound(schedule) / value(schedule)).isGreaterThan(0.1);
    }

    @Test
    void aLineOfWorkCentresWithAHandoverEndsNearItsBottlenecksLoad() {
        Random random = new Random(3);
        int[][] times = new int[60][4];
        IntStream.range(0, 240).forEach(n -> times[n / 4][n % 4] = 1 + random.nextInt(99));
        String machines = IntStream.range(0, 12)
                .mapToObj(m -> "{'id':'m%d','group':'g%d'}".formatted(m, m / 3))
                .toList()
                .toString();
        String orders = IntStream.range(0, times.length)
                .mapToObj(o -> "{'id':'o%d','operations':%s}"
                        .formatted(
                                o,
                                IntStream.range(0, 4)
                                        .mapToObj(
                                                s -> "{'id':'s%d','durations':{'g%d':%d}}".formatted(s, s, times[o][s]))
                                        .toList()))
                .toList()
                .toString();
        String handover = "{'id':'handover','due':0,'operations':[{'id':'sign','duration':1}],'after':%s},"
                .formatted(IntStream.range(0, times.length)
                        .mapToObj(o -> "'o" + o + "'")
                        .toList());
        double load = IntStream.range(0, 4)
                        .map(s -> IntStream.range(0, times.length)
                                .map(o -> times[o][s])
                                .sum())
                        .max()
                        .orElseThrow()
                / 3.0;

        Schedule schedule = solve(
                Solving.shop("{'machines':%s,'orders':[%s%s}".formatted(machines, handover, orders.substring(1))),
                3000);

        assertThat(value(schedule) / load).isLessThan(1.055);
    }

    @Test
    void whatTheBackgroundFoundOutlivesAnEvent() {
        ObjectNode document = new ShopDocuments(9).plant(60, 12, true, true);
        Shop shop = Shops.read(document);
        Schedule hasty = planner.plan(Request.fresh("shop", shop, 1), Budget.ofSteps(0));
        Schedule found = planner.improve(Request.next("shop", shop, hasty, true, 1), Budget.ofSteps(2000));
        ((ArrayNode) document.get("orders")).remove(0);
        Request next = Request.next("shop", Shops.read(document), hasty, false, 1);

        double remembering = value(planner.plan(next, Budget.ofSteps(10)));

        assertThat(remembering).isLessThan(1.1 * value(found));
        assertThat(value(new Planner().plan(next, Budget.ofSteps(10)))).isGreaterThan(1.2 * remembering);
    }

    @Test
    void aLivePlantStaysNearAFreshPlanAndMovesLittle() {
        DoubleSummaryStatistics moved = new DoubleSummaryStatistics();
        DoubleSummaryStatistics excess = new DoubleSummaryStatistics();
        for (int seed = 5; seed < 11; seed++) {
            Reviser reviser = new Reviser(planner);
            ShopState state = null;
            for (CloudEvent event : EventStreams.of("plant", seed, 25)) {
                state = reviser.revise(state, List.of(event), order -> null, policy -> Budget.ofSteps(400))
                        .revised();
                moved.accept((double) state.schedule().changes().moved().size()
                        / state.schedule().tasks().size());
            }
            excess.accept(value(state.schedule()) / value(solve(state.shop(), 2000)));
        }
        assertThat(moved.getAverage()).isLessThan(0.08);
        assertThat(excess.getAverage()).isLessThan(1.2);
    }

    @Test
    void setupsThatWaitForTheirWorkCommitLittleOfAFirstPlan() {
        ObjectNode document = new ShopDocuments(4).plant(200, 24, false, false);
        double free = value(solve(Shops.read(document), 600));
        Set<String> groups = new HashSet<>();
        for (JsonNode order : document.get("orders")) {
            JsonNode second = order.at("/operations/1");
            String group = second.at("/machines/0").asText();
            if (groups.size() < 3 && groups.add(group)) {
                ((ObjectNode) order)
                        .put("release", 0)
                        .putObject("progress")
                        .putArray("tasks")
                        .addObject()
                        .put("operation", second.get("id").asText())
                        .put("state", "setting-up")
                        .put("machine", machineOf(document, group))
                        .put("setupStart", 0)
                        .put("setupDuration", 20);
            }
        }

        assertThat(value(solve(Shops.read(document), 600)) / free).isLessThan(1.4);
    }

    private static String machineOf(ObjectNode shop, String group) {
        return shop.get("machines")
                .valueStream()
                .filter(machine -> machine.get("group").asText().equals(group))
                .findFirst()
                .orElseThrow()
                .get("id")
                .asText();
    }

    private Schedule solve(Shop shop, long steps) {
        return planner.plan(Request.fresh("shop", shop, 1), Budget.ofSteps(steps));
    }

    private static double dispatched(Shop shop) {
        Plan plan = Dispatch.plan(Solving.problem(shop));
        return Solving.units(plan.problem, plan.cost);
    }

    private static double value(Schedule schedule) {
        return schedule.objective().value().doubleValue();
    }

    private static double bound(Schedule schedule) {
        return schedule.objective().lowerBound().doubleValue();
    }
}
