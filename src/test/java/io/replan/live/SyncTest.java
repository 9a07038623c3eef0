package io.replan.live;

import static io.replan.live.EvidenceTest.A;
import static io.replan.live.EvidenceTest.shop;
import static org.assertj.core.api.Assertions.assertThat;

import io.replan.event.Closure;
import io.replan.testing.LiveShop;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SyncTest {
    private static final String B = "{'id':'B','operations':[{'id':'turn','machines':['lathe'],'duration':50}]}";
    private static final String C = "{'id':'C','operations':[{'id':'pack','machines':['bench'],'duration':20}]}";

    private final LiveShop shop = shop(A + "," + B).start(0, "A/turn", "lathe");

    private LiveShop sync(long minute, String missing, String... orders) {
        return shop.send(minute, "orders.synced", "{'missing':'%s','orders':%s}".formatted(missing, List.of(orders)));
    }

    @Test
    void theNextDaysExportAddsChangesAndCancels() {
        sync(60, "cancel", A.replace("'quantity'", "'due':700,'quantity'"), C);

        assertThat(shop.tasks())
                .containsExactly(
                        "A/turn lathe running 0-600",
                        "C/pack bench planned 60-80",
                        "A/grind grinder planned 600-700",
                        "A/pack bench planned 700-800");
        assertThat(shop.schedule().objective().value()).isEqualByComparingTo("100");
        assertThat(shop.closed()).isEqualTo(Map.of("B", Closure.CANCELLED));
        assertThat(shop.warnings()).isEmpty();
    }

    @Test
    void holdsPinsAndFieldsThatAreLeftOutStayAndSoDoClosedOrders() {
        shop.report(1, "operation.pinned", "A/pack", "'start':900")
                .send(1, "order.arrived", C)
                .send(2, "order.held", "{'id':'B'}")
                .send(3, "order.cancelled", "{'id':'C'}");

        sync(60, "keep", "{'id':'A','weight':2}", B, "{'id':'C','due':5}");

        assertThat(shop.tasks())
                .containsExactly(
                        "A/turn lathe running 0-600",
                        "A/grind grinder planned 600-700",
                        "A/pack bench planned 900-1000");
        assertThat(shop.blocked()).containsExactly("B/turn: order B is on hold");
    }

    @Test
    void missingOrdersCanBeTakenAsComplete() {
        assertThat(sync(60, "complete", A).closed()).isEqualTo(Map.of("B", Closure.FINISHED));
    }

    @Test
    void anOrderMayWaitForOneFurtherDown() {
        sync(0, "keep", C.replace("'C'", "'D','after':['C']"), C);

        assertThat(shop.tasks()).contains("D/pack bench planned 20-40");
    }

    @Test
    void oneBadOrderChangesNothingAndEveryFaultIsNamed() {
        String reason = shop.refusal(
                60,
                "orders.synced",
                "{'missing':'cancel','orders':%s}"
                        .formatted(List.of(
                                C,
                                C,
                                "{'id':'D','quantity':-1}",
                                B.replace("'B'", "'A'").replace("'turn'", "'drill'"),
                                C.replace("'C'", "'E','after':['Z']"),
                                "7")));

        assertThat(reason.lines().map(line -> line.substring(0, line.indexOf(':'))))
                .containsExactlyInAnyOrder(
                        "data.orders[1].id (order \"C\")",
                        "data.orders[2].quantity (order \"D\")",
                        "data.orders[2].operations (order \"D\")",
                        "data.orders[3].operations (order \"A\")",
                        "data.orders[4].after (order \"E\")",
                        "data.orders[5]");
    }

    @Test
    void anExportThatLostMostOrdersWarnsAndCanBeTakenBack() {
        assertThat(sync(60, "cancel", C).warnings()).contains("cancels 2 of the 2 open orders", "event.retracted");

        assertThat(shop.retract(61, 3).shop().orders()).containsOnlyKeys("A", "B");
        assertThat(shop.closed()).isEmpty();
    }

    @Test
    void aLateExportLeavesWhatHasHappenedSince() {
        shop.send(70, "order.arrived", C).send(70, "order.changed", "{'id':'B','weight':5}");

        sync(60, "cancel", A, "{'id':'B','weight':1}");

        assertThat(shop.shop().orders()).containsOnlyKeys("A", "B", "C");
        assertThat(shop.shop().orders().get("B").weight()).isEqualByComparingTo("5");
        assertThat(shop.warnings()).contains("older than other events about B, C");
    }
}
