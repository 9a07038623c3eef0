package io.replan.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.event.ClosedOrders;
import io.replan.format.CloudEvent;
import io.replan.schedule.Task;
import io.replan.solver.Planner;
import io.replan.solver.model.Budget;
import io.replan.testing.LiveShop;
import java.util.List;
import org.junit.jupiter.api.Test;

class PinsTest {
    private final LiveShop shop = LiveShop.of("""
            {'objective':'total-completion','machines':[{'id':'quick'},{'id':'slow'}],
             'orders':[{'id':'A','operations':[{'id':'cut','durations':{'quick':10,'slow':50}}]},
                       {'id':'B','operations':[{'id':'cut','machines':['quick'],'duration':20}]}]}""");

    @Test
    void aPinFixesTheMachineUntilItIsTakenOut() {
        shop.report(0, "operation.pinned", "A/cut", "'machine':'slow'");
        assertThat(shop.tasks()).containsExactly("B/cut quick planned 0-20", "A/cut slow planned 0-50");

        shop.report(0, "operation.unpinned", "A/cut", "");
        assertThat(shop.tasks()).containsExactly("A/cut quick planned 0-10", "B/cut quick planned 10-30");
    }

    @Test
    void aPinFixesTheStart() {
        shop.report(0, "operation.pinned", "A/cut", "'start':100");
        assertThat(shop.tasks()).containsExactly("B/cut quick planned 0-20", "A/cut quick planned 100-110");
    }

    @Test
    void aPinFixesBothAndOtherWorkKeepsOutOfItsWay() {
        shop.report(0, "operation.pinned", "A/cut", "'machine':'quick','start':15");
        assertThat(shop.tasks()).containsExactly("A/cut quick planned 15-25", "B/cut quick planned 25-45");
    }

    @Test
    void aStartThatCanNoLongerHoldIsNamedInAWarning() {
        shop.report(0, "operation.pinned", "B/cut", "'start':15")
                .complete(10, "A/cut")
                .tick(30);
        assertThat(shop.tasks()).containsExactly("B/cut quick planned 30-50");
        assertThat(shop.warnings()).contains("The pin of B/cut to start at 2027-01-04 00:15 cannot hold");
    }

    @Test
    void aMachineThatCanNoLongerHoldIsNamedInAWarning() {
        shop.report(0, "operation.pinned", "A/cut", "'machine':'slow'").send(0, "machine.down", "{'machine':'slow'}");
        assertThat(shop.tasks()).containsExactly("A/cut quick planned 0-10", "B/cut quick planned 10-30");
        assertThat(shop.warnings()).contains("The pin of A/cut to slow cannot hold");
    }

    @Test
    void aWhollyPinnedShopReturnsWithoutSpendingItsBudget() {
        shop.report(0, "operation.pinned", "A/cut", "'machine':'slow','start':5");
        CloudEvent last = shop.event(0, "operation.pinned", LiveShop.about("B/cut", "'machine':'quick','start':40"));
        Budget budget = Budget.ofSteps(100_000);
        long before = budget.nanosLeft();
        Step step = new Reviser(new Planner()).revise(shop.state(), List.of(last), ClosedOrders.NONE, policy -> budget);
        assertThat(step.revised().schedule().objective().value()).isEqualByComparingTo("115");
        assertThat(step.revised().schedule().objective().optimal()).isTrue();
        assertThat(budget.nanosLeft()).isGreaterThan(before * 9 / 10);
    }

    @Test
    void aPinnedOrderStillFollowsItsQuantity() {
        shop.report(0, "operation.pinned", "A/cut", "'machine':'slow'")
                .send(0, "order.changed", "{'id':'A','quantity':5}");
        assertThat(shop.schedule().tasks())
                .filteredOn(Task::pinned)
                .extracting(Task::quantity)
                .containsExactly(5);
        assertThat(shop.tasks()).hasSize(2);
    }

    @Test
    void begunWorkCannotBePinned() {
        shop.start(0, "A/cut", "quick");
        assertThat(shop.refusal(1, "operation.pinned", LiveShop.about("A/cut", "'machine':'slow'")))
                .contains("operation.interrupted first");
    }
}
