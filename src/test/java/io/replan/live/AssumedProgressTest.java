package io.replan.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.replan.event.ClosedOrders;
import io.replan.event.Closure;
import io.replan.format.CloudEvent;
import io.replan.solver.Planner;
import io.replan.solver.model.Budget;
import io.replan.testing.LiveShop;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AssumedProgressTest {
    private final LiveShop shop = LiveShop.of("""
            {'machines':[{'id':'m'},{'id':'n'}],'policy':{'progress':'assumed'},
             'orders':[{'id':'A','operations':[{'id':'cut','machines':['m'],'duration':30,'setup':10},{'id':'weld','machines':['n'],'duration':20}]}]}""");

    @Test
    void workBeginsOnceItsFirstMomentIsPastAndIsDoneAtItsEnd() {
        assertThat(shop.tick(0).tasks()).containsExactly("A/cut m planned 0-10 10-40", "A/weld n planned 40-60");
        assertThat(shop.tick(1).tasks()).containsExactly("A/cut m running 0-10 10-40", "A/weld n planned 40-60");
        assertThat(shop.tick(40).tasks()).containsExactly("A/cut m done 0-10 10-40", "A/weld n planned 40-60");
        assertThat(shop.tick(60).tasks()).isEmpty();
        assertThat(shop.closed()).containsEntry("A", Closure.FINISHED);
    }

    @Test
    void aReportBeatsWhatWasAssumed() {
        shop.tick(20).start(25, "A/cut", "m");
        assertThat(shop.tasks()).containsExactly("A/cut m running 0-10 25-55", "A/weld n planned 55-75");

        shop.report(80, "operation.progressed", "A/weld", "'remaining':5");
        assertThat(shop.tasks()).containsExactly("A/cut m done 0-10 25-55", "A/weld n running 55-85");
    }

    @Test
    void anEventAboutAnOrderAssumedFinishedIsNoError() {
        shop.send(60, "order.changed", "{'id':'A','quantity':2}");
        assertThat(shop.tasks()).isEmpty();
        assertThat(shop.warnings()).contains("is finished, and stays so");
    }

    @Test
    void aBurstIsCutWhereTimeWouldPassOnAnUpsetPlan() {
        List<CloudEvent> waiting = List.of(
                shop.event(2, "clock.ticked", "{}"),
                shop.event(5, "machine.down", "{'machine':'n','until':50}"),
                shop.event(5, "order.cancelled", "{'id':'nobody'}"),
                shop.event(55, "clock.ticked", "{}"));
        Step first = shop.take(waiting);
        assertThat(first.outcomes())
                .extracting(outcome -> outcome.rejection() == null)
                .containsExactly(true, true, false);
        assertThat(shop.schedule().causes())
                .containsExactly(waiting.get(0).cause(), waiting.get(1).cause());

        shop.take(waiting.subList(3, 4));
        assertThat(shop.tasks()).contains("A/weld n running 50-70");
    }

    @Test
    void aBacklogIsTakenWholeAndAssumesOnlyWhatStillHolds() {
        List<CloudEvent> waiting =
                new ArrayList<>(List.of(shop.event(5, "machine.down", "{'machine':'n','until':50}")));
        IntStream.rangeClosed(6, 6 + Reviser.BACKLOG)
                .forEach(minute -> waiting.add(shop.event(minute, "clock.ticked", "{}")));
        assertThat(shop.take(waiting).outcomes()).hasSameSizeAs(waiting);
        assertThat(shop.tasks()).containsExactly("A/cut m done 0-10 10-40", "A/weld n planned 70-90");
    }

    @Test
    void aFailingStoreOfClosedOrdersRefusesNoEvent() {
        List<CloudEvent> waiting = List.of(shop.event(1, "order.cancelled", "{'id':'B'}"));
        ClosedOrders broken = order -> {
            throw new IllegalStateException("no connection");
        };
        assertThatThrownBy(() ->
                        new Reviser(new Planner()).revise(shop.state(), waiting, broken, policy -> Budget.ofSteps(1)))
                .hasMessage("no connection");
    }
}
