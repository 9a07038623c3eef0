package io.replan.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.testing.LiveShop;
import org.junit.jupiter.api.Test;

class OrderChangesTest {
    private static final String ROUTE =
            "[{'id':'saw','machines':['saw'],'duration':%d,'perPiece':true},{'id':'mill','machines':['mill'],'duration':1,'perPiece':true}]";

    /** Two batches of 10 let the mill begin soonest. */
    private final LiveShop shop = LiveShop.of("""
            {'machines':[{'id':'saw'},{'id':'mill'}],'orders':[{'id':'A','quantity':20,'minBatch':10,'operations':%s}]}""".formatted(ROUTE.formatted(1))).start(0, "A/saw", "saw");

    @Test
    void aBegunBatchKeepsItsNumberAndSizeAndTheRestIsSplitAnew() {
        shop.send(5, "order.changed", "{'id':'A','quantity':30}");
        assertThat(shop.tasks())
                .containsExactlyInAnyOrder(
                        "A/saw saw running 0-10", "A/mill mill planned 10-20",
                        "A/saw/2 saw planned 10-20", "A/mill/2 mill planned 20-30",
                        "A/saw/3 saw planned 20-30", "A/mill/3 mill planned 30-40");
    }

    @Test
    void anOrderCutBelowItsBegunBatchKeepsThatBatch() {
        shop.send(5, "order.changed", "{'id':'A','quantity':6}");
        assertThat(shop.tasks()).containsExactly("A/saw saw running 0-10", "A/mill mill planned 10-20");
        assertThat(shop.warnings()).isEqualTo("Order A now asks for 6 pieces, but 10 have begun. They go on.");
    }

    @Test
    void aNewDurationAppliesToRunningWork() {
        shop.send(5, "order.changed", "{'id':'A','quantity':10,'operations':" + ROUTE.formatted(3) + "}");
        assertThat(shop.tasks()).containsExactly("A/saw saw running 0-30", "A/mill mill planned 30-40");
    }

    @Test
    void aBegunOperationCannotBeDropped() {
        assertThat(shop.refusal(
                        5, "order.changed", "{'id':'A','operations':[{'id':'mill','machines':['mill'],'duration':1}]}"))
                .contains("data.operations", "\"saw\" has begun");
    }

    @Test
    void aHeldOrderEndsWhatRunsAndReturnsWhenResumed() {
        shop.send(5, "order.held", "{'id':'A'}");
        assertThat(shop.tasks()).containsExactly("A/saw saw running 0-10");
        assertThat(shop.blocked()).containsExactlyInAnyOrder("A/saw: order A is on hold", "A/mill: order A is on hold");

        shop.complete(10, "A/saw").send(100, "order.resumed", "{'id':'A'}");
        assertThat(shop.tasks())
                .containsExactlyInAnyOrder(
                        "A/saw saw done 0-10",
                        "A/mill mill planned 100-110",
                        "A/saw/2 saw planned 100-110",
                        "A/mill/2 mill planned 110-120");
    }

    @Test
    void aCancelledOrderFreesItsMachineAtOnceAndStaysCancelled() {
        shop.send(
                        1,
                        "order.arrived",
                        "{'id':'B','after':['A'],'operations':[{'id':'saw','machines':['saw'],'duration':7}]}")
                .send(4, "order.cancelled", "{'id':'A'}");
        assertThat(shop.tasks()).containsExactly("B/saw saw planned 4-11");
        assertThat(shop.warnings()).startsWith("Order B no longer waits for order A, which is cancelled.");
        assertThat(shop.refusal(10, "operation.completed", LiveShop.about("A/saw", "")))
                .contains("is cancelled, and stays so");
        assertThat(shop.refusal(10, "order.resumed", "{'id':'A'}")).contains("is cancelled, and stays so");
    }

    @Test
    void afterMustNameKnownOrdersAndMakeNoCycle() {
        String order = "{'id':'B','after':['%s'],'operations':[{'id':'pack','duration':1}]}";
        assertThat(shop.refusal(1, "order.arrived", order.formatted("Z"))).contains("data.after", "no order \"Z\"");
        assertThat(shop.refusal(1, "order.arrived", order.formatted("B"))).contains("cycle");
        shop.send(1, "order.arrived", order.formatted("A"));
        assertThat(shop.refusal(2, "order.changed", "{'id':'A','after':['B']}")).contains("data.after", "cycle");
        assertThat(shop.refusal(2, "order.arrived", order.formatted("A"))).contains("is open already");
    }
}
