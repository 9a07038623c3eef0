package io.replan.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.testing.LiveShop;
import org.junit.jupiter.api.Test;

class BreakdownTest {
    /** Turning takes 60 minutes on the lathe or 120 on the spare, each time after 10 of loading. */
    private final LiveShop shop = LiveShop.of("""
            {'machines':[{'id':'lathe'},{'id':'spare'},{'id':'grinder'}],
             'orders':[{'id':'A','operations':[
               {'id':'turn','durations':{'lathe':60,'spare':120},'setup':10},
               {'id':'grind','machines':['grinder'],'duration':30}]}]}""")
            .report(0, "setup.started", "A/turn", "'machine':'lathe'")
            .start(10, "A/turn", "lathe");

    @Test
    void workPausesUntilTheEndTime() {
        shop.send(30, "machine.down", "{'machine':'lathe','until':90}");
        assertThat(shop.tasks()).containsExactly("A/turn lathe running 0-10 10-130", "A/grind grinder planned 130-160");
    }

    @Test
    void withNoEndTimeWorkIsBlockedUntilTheMachineIsUp() {
        shop.send(30, "machine.down", "{'machine':'lathe','reason':'spindle'}");
        assertThat(shop.tasks()).isEmpty();
        assertThat(shop.blocked())
                .containsExactly(
                        "A/turn: lathe is down with no end time (spindle)",
                        "A/grind: it waits for turn, which is blocked: lathe is down with no end time (spindle)");

        shop.send(200, "machine.up", "{'machine':'lathe'}");
        assertThat(shop.blocked()).isEmpty();
        assertThat(shop.tasks()).containsExactly("A/turn lathe running 0-10 10-240", "A/grind grinder planned 240-270");
    }

    @Test
    void anEarlyRepairBringsWorkForwardAndLeavesLaterMaintenance() {
        shop.send(20, "machine.down", "{'machine':'lathe','from':500,'until':600}")
                .send(30, "machine.down", "{'machine':'lathe','until':90}")
                .send(50, "machine.up", "{'machine':'lathe'}");
        assertThat(shop.tasks()).containsExactly("A/turn lathe running 0-10 10-90", "A/grind grinder planned 90-120");
        assertThat(shop.shop().machines().get("lathe").downtime())
                .extracting(outage -> (outage.until() - LiveShop.START) / 60)
                .containsExactly(600L, 50L);
    }

    @Test
    void aSecondReportGivesTheMissingEndTime() {
        shop.send(30, "machine.down", "{'machine':'lathe'}").send(40, "machine.down", "{'machine':'lathe','until':90}");
        assertThat(shop.tasks()).contains("A/turn lathe running 0-10 10-130");
    }

    @Test
    void aBreakdownReportedAfterItsRepairEndsAtTheRepair() {
        shop.send(50, "machine.up", "{'machine':'lathe'}").send(30, "machine.down", "{'machine':'lathe'}");
        assertThat(shop.tasks()).contains("A/turn lathe running 0-10 10-90");
    }

    @Test
    void interruptedWorkMovesWithItsProgressAndPaysANewSetup() {
        shop.send(30, "machine.down", "{'machine':'lathe'}").report(45, "operation.interrupted", "A/turn", "");
        // 20 of 60 minutes were worked, so two thirds of the spare's 120 are left.
        assertThat(shop.tasks())
                .containsExactly("A/turn spare planned 45-55 55-135", "A/grind grinder planned 135-165");

        shop.start(60, "A/turn", "spare");
        assertThat(shop.tasks()).contains("A/turn spare running 60-140");
    }

    @Test
    void theFloorsWordOnWhatRemainsBeatsTheClock() {
        shop.send(30, "machine.down", "{'machine':'lathe'}")
                .report(45, "operation.interrupted", "A/turn", "'remaining':15");
        assertThat(shop.tasks()).contains("A/turn spare planned 45-55 55-85");
    }

    @Test
    void workOnARemovedMachineMovesWithItsProgress() {
        shop.send(40, "machine.removed", "{'id':'lathe'}");
        assertThat(shop.tasks()).contains("A/turn spare planned 40-50 50-110");
        assertThat(shop.warnings()).contains("A/turn was under way on lathe, which has been removed");
    }

    @Test
    void oldOutagesAreForgottenUnlessRunningWorkWasPausedByThem() {
        long month = 30 * 24 * 60;
        shop.send(20, "machine.down", "{'machine':'grinder','until':25}")
                .send(30, "machine.down", "{'machine':'lathe','until':90}")
                .tick(month);
        assertThat(shop.shop().machines().get("grinder").downtime()).isEmpty();
        assertThat(shop.shop().machines().get("lathe").downtime()).hasSize(1);

        shop.complete(month, "A/turn");
        assertThat(shop.shop().machines().get("lathe").downtime()).isEmpty();
    }
}
