package io.replan.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.schedule.Changes;
import io.replan.schedule.OrderOutcome;
import io.replan.testing.LiveShop;
import io.replan.testing.ShopDocuments;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;

class PolicyTest {
    private static final String ORDER =
            "{'id':'%s','due':%d,'operations':[{'id':'cut','machines':['m'],'duration':%d}]}";

    @Test
    void aGainWithinStabilityMovesNothingAndOneAboveItDoes() {
        // With B first, A waits 500 minutes; with A first, B waits 501. The allowance is a hundredth of that.
        String change = "{'id':'B','operations':[{'id':'cut','machines':['m'],'duration':500}]}";
        LiveShop calm = shop("'stability':0.01", ORDER.formatted("A", -1000, 501), ORDER.formatted("B", -1000, 900));
        assertThat(calm.send(0, "order.changed", change).tasks())
                .containsExactly("A/cut m planned 0-501", "B/cut m planned 501-1001");

        LiveShop eager = shop("'stability':0", ORDER.formatted("A", -1000, 501), ORDER.formatted("B", -1000, 900));
        assertThat(eager.send(0, "order.changed", change).tasks())
                .containsExactly("B/cut m planned 0-500", "A/cut m planned 500-1001");
    }

    @Test
    void workWithinTheFreezeKeepsItsPlace() {
        LiveShop shop = shop(
                "'freeze':30",
                ORDER.formatted("A", 20, 20),
                ORDER.formatted("B", 40, 20),
                ORDER.formatted("C", 500, 20));
        shop.send(0, "order.arrived", ORDER.formatted("rush", 0, 5));
        assertThat(shop.tasks())
                .containsExactly(
                        "A/cut m planned 0-20",
                        "B/cut m planned 20-40",
                        "rush/cut m planned 40-45",
                        "C/cut m planned 45-65");
    }

    @Test
    void anEventThatChangesNothingMovesNothing() {
        LiveShop shop =
                new LiveShop(20).send(0, "shop.defined", Json.text(new ShopDocuments(1).plant(25, 6, true, true)));
        List<String> plan = shop.tasks();
        assertThat(shop.tick(0).tasks()).isEqualTo(plan);
        assertThat(shop.send(0, "shop.changed", "{'name':'Plant A'}").tasks()).isEqualTo(plan);
        assertThat(shop.send(0, "order.changed", "{'id':'wo-1','meta':{'customer':7}}")
                        .tasks())
                .isEqualTo(plan);
        assertThat(shop.send(0, "order.resumed", "{'id':'wo-1'}").tasks()).isEqualTo(plan);
        assertThat(shop.send(0, "machine.changed", "{'id':'m-1','meta':'oiled'}")
                        .tasks())
                .isEqualTo(plan);
        assertThat(shop.send(0, "machine.up", "{'machine':'m-1'}").tasks()).isEqualTo(plan);
        assertThat(shop.schedule().changes()).isEqualTo(Changes.NONE);
    }

    @Test
    void aShopWithNoLateOrderStillGetsATightPlanWithFewSetups() {
        String order =
                "{'id':'%s','family':'%s','due':9000,'operations':[{'id':'cut','machines':['m'],'duration':10}]}";
        LiveShop shop = LiveShop.of(
                "{'machines':[{'id':'m','family':'red'}],'setups':[{'from':'*','to':'*','duration':30}],'orders':[%s,%s,%s,%s]}"
                        .formatted(
                                order.formatted("A", "blue"),
                                order.formatted("B", "red"),
                                order.formatted("C", "blue"),
                                order.formatted("D", "red")));
        assertThat(shop.schedule().tasks())
                .extracting(task -> (task.end() - LiveShop.START) / 60)
                .containsExactly(10L, 20L, 60L, 70L);
    }

    @Test
    void improvementIsPublishedOnlyForAGainAboveStability() {
        for (double stability : new double[] {0.001, 0.9}) {
            ObjectNode plant = new ShopDocuments(1).plant(12, 6, false, false);
            plant.putObject("policy").put("stability", stability);
            LiveShop shop = new LiveShop(0).send(0, "shop.defined", Json.text(plant));
            BigDecimal first = shop.schedule().objective().value();
            assertThat(shop.improve(2000)).isEqualTo(stability < 0.5);
            if (stability < 0.5) {
                assertThat(shop.schedule().objective().value()).isLessThan(first);
                assertThat(shop.schedule().revision()).isEqualTo(2);
                assertThat(shop.schedule().causes()).isEmpty();
            }
        }
    }

    @Test
    void eachLateOrderSaysWhy() {
        LiveShop shop = shop("", ORDER.formatted("A", 30, 20));
        assertThat(why(shop.send(0, "machine.down", "{'machine':'m','until':60}")))
                .containsExactly("outage m");
        assertThat(why(shop.send(0, "order.changed", "{'id':'A','release':200}")))
                .containsExactly("release A");
        shop.send(200, "order.arrived", ORDER.formatted("B", 9000, 100));
        assertThat(why(shop.send(200, "order.changed", "{'id':'A','after':['B']}")))
                .containsExactly("order B");
        assertThat(why(shop.start(200, "B/cut", "m").send(200, "order.changed", "{'id':'A','after':null}")))
                .containsExactly("machine m");

        String lift = "{'id':'%s','due':%d,'operations':[{'id':'lift','duration':%d,'needs':{'crane':1}}]}";
        LiveShop yard = LiveShop.of("{'resources':[{'id':'crane','capacity':1}],'orders':[%s,%s]}"
                .formatted(lift.formatted("A", 10, 10), lift.formatted("B", 20, 20)));
        assertThat(why(yard)).containsExactly("resource crane");
    }

    @Test
    void anEventFromAWrongClockIsRefusedUnlessTheTickIsForced() {
        LiveShop shop = shop("'maxClockJump':60", ORDER.formatted("A", 30, 20));
        assertThat(shop.refusal(61, "clock.ticked", "{}")).contains("time", "maxClockJump is 1 h", "force: true");
        assertThat(shop.tick(60).send(600, "clock.ticked", "{'force':true}").tasks())
                .containsExactly("A/cut m planned 600-620");
    }

    private static List<String> why(LiveShop shop) {
        return shop.schedule().orders().stream()
                .map(OrderOutcome::why)
                .filter(Objects::nonNull)
                .map(why -> why.kind().label() + " " + why.subject())
                .toList();
    }

    private static LiveShop shop(String policy, String... orders) {
        return LiveShop.of(
                "{'machines':[{'id':'m'}],'policy':{%s},'orders':[%s]}".formatted(policy, String.join(",", orders)));
    }
}
