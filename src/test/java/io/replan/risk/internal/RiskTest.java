package io.replan.risk.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.replan.format.file.FileOptions;
import io.replan.format.file.ShopFiles;
import io.replan.schedule.Schedule;
import io.replan.shop.Shop;
import io.replan.solver.Planner;
import io.replan.solver.Request;
import io.replan.solver.model.Budget;
import io.replan.testing.LiveShop;
import io.replan.testing.Shops;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RiskTest {
    private static final Variation TWICE = Variation.observed(new double[] {2});
    private static final Variation HALF = Variation.observed(new double[] {0.5});

    @Test
    void withNoVariationEveryReplayIsThePlan() {
        Stream<Shop> shops = Stream.of(
                Shops.plant(1, 30, 8, true, true),
                Shops.rigs(2, 12, 3),
                Shops.server(3, 12, 0.5),
                Shops.resources(4, 4, 5, 3),
                Shops.batches(5, 3, 40, 3),
                example("machine-shop"),
                example("drilling-campaign"));
        assertThat(shops).allSatisfy(shop -> {
            Schedule plan = new Planner().plan(Request.fresh("shop", shop, 1), Budget.ofSteps(100));
            assertThat(Risk.of(shop, plan, Variation.assumed(0), 2, 1))
                    .isNotEmpty()
                    .allSatisfy(
                            risk -> assertThat(List.of(risk.p50(), risk.p90())).containsOnly(risk.end()));
        });
    }

    @Test
    void oneTaskHasTheQuantilesOfItsDistribution() {
        LiveShop live =
                LiveShop.of("{'orders': [{'id': 'A', 'due': 1000, 'operations': [{'id': 'a', 'duration': 1000}]}]}");
        Risk risk = Risk.of(live.shop(), live.schedule(), Variation.assumed(0.2), 10_000, 1)
                .get(0);
        // Sigma is 0.198: the median is exp(-sigma² / 2), and the P90 is exp(1.2816 sigma) times that.
        assertThat(minutes(risk.p50())).isCloseTo(981, within(10L));
        assertThat(minutes(risk.p90())).isCloseTo(1264, within(20L));
        assertThat(risk.onTime()).isCloseTo(0.539, within(0.02));
        assertThat(Risk.of(live.shop(), live.schedule(), Variation.assumed(0.2), 10_000, 1))
                .containsExactly(risk);
        assertThat(Risk.of(live.shop(), live.schedule(), Variation.assumed(0.2), 10_000, 2))
                .doesNotContain(risk);
    }

    @Test
    void anOverrunGoesOnInTheNextShiftAndDelaysTheQueue() {
        LiveShop live = LiveShop.of("""
                {'calendars': [{'id': 'day', 'shifts': [{'from': '00:00', 'to': '08:00'}]}],
                 'machines': [{'id': 'm', 'calendar': 'day'}], 'orders': [
                  {'id': 'A', 'due': 300, 'operations': [{'id': 'a', 'duration': 300, 'machines': ['m']}]},
                  {'id': 'B', 'due': 2000, 'operations': [{'id': 'a', 'duration': 60, 'machines': ['m']}]}]}""");
        assertThat(ends(live, TWICE)).containsExactlyInAnyOrder("A 1560", "B 1680");
        assertThat(ends(live, HALF)).containsExactlyInAnyOrder("A 150", "B 180");
    }

    @Test
    void theLastMinutesOfAShiftsWorkAreNotLeftForTheNextDay() {
        LiveShop live = LiveShop.of("""
                {'calendars': [{'id': 'day', 'shifts': [{'from': '00:00', 'to': '05:00'}]}], 'machines': [{'id': 'm', 'calendar': 'day'}],
                 'orders': [{'id': 'A', 'operations': [{'id': 'a', 'duration': 300, 'machines': ['m']}]}]}""");
        assertThat(ends(live, Variation.observed(new double[] {1.04}))).containsExactly("A 312");
        assertThat(ends(live, Variation.observed(new double[] {1.06}))).containsExactly("A 1458");
    }

    @Test
    void aToolPassesDelayOnAndAPinHoldsWorkBack() {
        LiveShop live = LiveShop.of("""
                {'resources': [{'id': 'crane', 'capacity': 1}], 'orders': [
                  {'id': 'A', 'due': 60, 'operations': [{'id': 'a', 'duration': 60, 'needs': {'crane': 1}}]},
                  {'id': 'B', 'due': 90, 'operations': [{'id': 'a', 'duration': 30, 'needs': {'crane': 1}}]}]}""");
        assertThat(ends(live, TWICE)).containsExactlyInAnyOrder("A 120", "B 180");
        assertThat(ends(live, HALF)).containsExactlyInAnyOrder("A 30", "B 45");
        live.report(0, "operation.pinned", "B/a", "'start': 60");
        assertThat(ends(live, HALF)).containsExactlyInAnyOrder("A 30", "B 75");
    }

    @Test
    void aLoadVariesAsOneAndItsFollowerWaitsForCoolingAndForPeople() {
        LiveShop live = LiveShop.of("""
                {'calendars': [{'id': 'day', 'shifts': [{'from': '00:00', 'to': '04:00'}]}],
                 'resources': [{'id': 'fitter', 'kind': 'people', 'capacity': 1, 'calendar': 'day'}],
                 'machines': [{'id': 'oven', 'capacity': 2}, {'id': 'bench'}], 'orders': [
                  {'id': 'A', 'family': 'f', 'operations': [{'id': 'bake', 'duration': 100, 'machines': ['oven']}]},
                  {'id': 'B', 'family': 'f', 'operations': [{'id': 'bake', 'duration': 80, 'machines': ['oven']},
                    {'id': 'fit', 'duration': 20, 'minWait': 30, 'machines': ['bench'], 'needs': {'fitter': 1}}]}],
                 'objective': 'total-completion'}""");
        assertThat(ends(live, HALF)).containsExactlyInAnyOrder("A 50", "B 90");
        assertThat(ends(live, TWICE)).containsExactlyInAnyOrder("A 200", "B 1470");
    }

    @Test
    void runningWorkVariesOnlyInWhatIsStillAnEstimate() {
        LiveShop live = LiveShop.of("""
                {'machines': [{'id': 'm'}], 'orders': [{'id': 'A', 'operations': [{'id': 'a', 'duration': 100, 'machines': ['m']}]}]}""");
        live.start(0, "A/a", "m").tick(80);
        assertThat(ends(live, Variation.observed(new double[] {0.5, 0.6, 0.7, 1.5})))
                .containsExactly("A 150");
        live.report(80, "operation.progressed", "A/a", "'remaining': 10");
        assertThat(ends(live, TWICE)).containsExactly("A 100");
    }

    private static Shop example(String name) {
        return ShopFiles.read(Path.of("examples", name + ".json"), FileOptions.NONE, LiveShop.START)
                .shop();
    }

    private static List<String> ends(LiveShop live, Variation variation) {
        return Risk.of(live.shop(), live.schedule(), variation, 9, 1).stream()
                .map(risk -> risk.order() + " " + minutes(risk.p50()))
                .toList();
    }

    private static long minutes(long instant) {
        return (instant - LiveShop.START) / 60;
    }
}
