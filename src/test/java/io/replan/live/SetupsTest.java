package io.replan.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.testing.LiveShop;
import org.junit.jupiter.api.Test;

class SetupsTest {
    private static final String ORDER =
            "{'id':'%s','family':'%s','due':%d,'operations':[{'id':'mould','machines':['press'],'duration':30}]}";

    private final LiveShop shop = LiveShop.of("""
            {'machines':[{'id':'press','family':'white'}],'setups':[{'from':'*','to':'*','duration':20}],'orders':[%s]}""".formatted(ORDER.formatted("A", "red", 500)))
            .report(0, "setup.started", "A/mould", "'machine':'press'");

    @Test
    void aSetupUnderWayIsNotPlannedAgainEvenForUrgentWork() {
        shop.send(15, "order.arrived", ORDER.formatted("B", "white", 20));
        assertThat(shop.tasks())
                .containsExactly("A/mould press running 0-20 20-50", "B/mould press planned 50-70 70-100");
    }

    @Test
    void aSetupUnderWayKeepsItsLengthWhenTheTableChanges() {
        shop.send(5, "setup.changed", "{'setups':[{'from':'*','to':'*','duration':45}]}")
                .tick(25);
        assertThat(shop.tasks()).containsExactly("A/mould press running 0-20 25-55");
    }

    @Test
    void aMachineRemembersItsFamilyAfterTheOrderHasLeft() {
        shop.start(20, "A/mould", "press")
                .complete(50, "A/mould")
                .send(60, "order.arrived", ORDER.formatted("B", "red", 0));
        assertThat(shop.tasks()).containsExactly("B/mould press planned 60-90");
    }

    @Test
    void aLateReportDoesNotUndoANewerFamily() {
        shop.send(0, "order.arrived", ORDER.formatted("B", "blue", 500))
                .start(60, "B/mould", "press")
                .start(20, "A/mould", "press");
        assertThat(shop.shop().machines().get("press").family()).isEqualTo("blue");
    }

    @Test
    void aSetupIsLostWhenOtherWorkTakesTheMachine() {
        shop.send(0, "order.arrived", ORDER.formatted("B", "blue", 500)).start(10, "B/mould", "press");
        assertThat(shop.tasks()).containsExactly("B/mould press running 10-40", "A/mould press planned 40-60 60-90");
        assertThat(shop.warnings()).contains("the setup of A/mould there is planned afresh");
    }

    @Test
    void aSetupIsLostWhenTheMachineIsSaidToHaveAnotherFamily() {
        shop.send(10, "machine.changed", "{'id':'press','family':'blue'}");
        assertThat(shop.tasks()).containsExactly("A/mould press planned 10-30 30-60");
    }
}
