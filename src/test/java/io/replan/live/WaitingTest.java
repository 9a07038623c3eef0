package io.replan.live;

import static io.replan.live.EvidenceTest.A;
import static io.replan.live.EvidenceTest.SAW;
import static io.replan.live.EvidenceTest.shop;
import static org.assertj.core.api.Assertions.assertThat;

import io.replan.event.ClosedOrders;
import io.replan.live.internal.ShopContext;
import io.replan.live.internal.WallClock;
import io.replan.schedule.Cause;
import io.replan.solver.Planner;
import io.replan.solver.model.Budget;
import io.replan.testing.LiveShop;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Events that come before their order, and shops that go by the wall clock. */
class WaitingTest {
    private final LiveShop shop = shop("", "'waitForOrders':60");

    private Step.Outcome offer(long minute, String type, String data) {
        return shop.take(List.of(shop.event(minute, type, data))).outcomes().get(0);
    }

    @Test
    void reportsWaitForTheirOrderWhileOtherEventsGoOn() {
        assertThat(offer(10, "operation.started", LiveShop.about("A/turn", "")).waitsUntil())
                .isEqualTo(LiveShop.START + 70 * 60);
        offer(40, "operation.progressed", LiveShop.about("A/turn", "'good':10"));

        shop.tick(45).send(50, "order.arrived", A);

        assertThat(shop.tasks()).contains("A/turn lathe running 10-580");
        assertThat(shop.schedule().causes()).extracting(Cause::id).containsExactly("e5", "e2", "e3");
        assertThat(shop.tick(200).warnings()).isEmpty();
    }

    @Test
    void anOrderWaitsForTheOneThatItComesAfterAndItsReportsWaitForIt() {
        offer(1, "order.held", "{'id':'B'}");
        offer(2, "order.arrived", SAW.replace("'A'", "'B','after':['A']"));

        shop.send(3, "orders.synced", "{'orders':[" + SAW + "]}");

        assertThat(shop.blocked()).containsExactly("B/cut: order B is on hold");
    }

    @Test
    void anEventWhoseOrderDoesNotComeIsRejected() {
        offer(10, "order.held", "{'id':'A'}");
        assertThat(shop.tick(70).warnings()).isEmpty();

        Step step = shop.take(List.of(shop.event(71, "clock.ticked", "{}")));

        assertThat(step.log().get(1).rejection()).contains("waited until 2027-01-04 01:10");
        assertThat(shop.warnings()).contains("\"e2\"", "is rejected");
        assertThat(shop.send(72, "order.arrived", A).blocked()).isEmpty();
    }

    @Test
    void oneThatDoesNotFitItsOrderIsRejectedAlone() {
        offer(1, "operation.started", LiveShop.about("A/drill", ""));
        assertThat(shop.refusal(1, "event.retracted", "{'source':'test','id':'e2'}"))
                .contains("still waits");

        assertThat(shop.send(2, "order.arrived", SAW).warnings()).contains("There is no operation \"drill\"");
        assertThat(shop.tasks()).containsExactly("A/cut saw planned 2-482");
    }

    @Test
    void anEventAboutAClosedOrderDoesNotWait() {
        shop.send(1, "order.arrived", SAW).send(2, "order.cancelled", "{'id':'A'}");

        assertThat(shop.refusal(3, "order.held", "{'id':'A'}")).contains("is cancelled");
    }

    @Test
    void aWallClockIsDueATickOnlyOnceThatChangesThePlan() {
        assertThat(WallClock.tickAfter(shop.state())).isNull();
        LiveShop wall = shop(SAW.replace("'A'", "'A','release':30"), "'clock':'wall'");

        assertThat(WallClock.tickAfter(wall.state())).isEqualTo(LiveShop.START + 30 * 60);
        assertThat(WallClock.tickAfter(wall.start(30, "A/cut", "saw").state())).isEqualTo(LiveShop.START + 510 * 60);
        assertThat(WallClock.tickAfter(
                        wall.report(40, "operation.paused", "A/cut", "").state()))
                .isEqualTo(LiveShop.START + 40 * 60);
        assertThat(WallClock.tickAfter(wall.complete(50, "A/cut").state()))
                .as("half of maxClockJump")
                .isEqualTo(LiveShop.START + (50 + 45 * 1440) * 60);
    }

    @ParameterizedTest
    @CsvSource({"wall, 300, true", "wall, 301, false", "events, 86400, true"})
    void aWallClockRefusesEventsFromTheFuture(String clock, long ahead, boolean applies) {
        LiveShop timed = shop(SAW, "'clock':'" + clock + "'");
        ShopContext context = new ShopContext(ClosedOrders.NONE, null, null, event -> event.time() - ahead);

        Step step = new Reviser(new Planner())
                .revise(
                        timed.state(),
                        List.of(timed.event(10, "clock.ticked", "{'force':true}")),
                        context,
                        policy -> Budget.ofSteps(1));

        assertThat(step.outcomes().get(0).isApplied()).isEqualTo(applies);
    }
}
