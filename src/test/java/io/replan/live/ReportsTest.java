package io.replan.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.event.Closure;
import io.replan.testing.LiveShop;
import org.junit.jupiter.api.Test;

class ReportsTest {
    /** 34 pieces take 2 minutes each on the lathe or 3 on the spare, and then 1 on the grinder. */
    private final LiveShop shop = LiveShop.of("""
            {'machines':[{'id':'lathe'},{'id':'spare'},{'id':'grinder'}],
             'orders':[{'id':'A','quantity':34,'operations':[
               {'id':'turn','durations':{'lathe':2,'spare':3},'perPiece':true},
               {'id':'grind','machines':['grinder'],'duration':1,'perPiece':true}]}]}""");

    @Test
    void nothingBeginsUnlessItIsReported() {
        assertThat(shop.tick(100).tasks())
                .containsExactly("A/turn lathe planned 100-168", "A/grind grinder planned 168-202");
    }

    @Test
    void workThatRunsLongIsTakenToEndNow() {
        shop.start(0, "A/turn", "lathe").tick(100);
        assertThat(shop.tasks()).containsExactly("A/turn lathe running 0-100", "A/grind grinder planned 100-134");

        shop.report(100, "operation.progressed", "A/turn", "'remaining':'PT20M'");
        assertThat(shop.tasks()).containsExactly("A/turn lathe running 0-120", "A/grind grinder planned 120-154");
    }

    @Test
    void workThatEndsEarlyBringsTheRestForward() {
        shop.start(0, "A/turn", "lathe").complete(50, "A/turn");
        assertThat(shop.tasks()).containsExactly("A/turn lathe done 0-50", "A/grind grinder planned 50-84");
    }

    @Test
    void workOnAnotherMachineTakesThatMachinesTime() {
        shop.start(5, "A/turn", "spare");
        assertThat(shop.tasks()).containsExactly("A/turn spare running 5-107", "A/grind grinder planned 107-141");
        assertThat(shop.warnings()).isEmpty();
    }

    @Test
    void workOnAMachineThatItsOperationDoesNotListIsRecordedWithAWarning() {
        shop.start(0, "A/turn", "grinder");
        assertThat(shop.tasks()).containsExactly("A/turn grinder running 0-68", "A/grind grinder planned 68-102");
        assertThat(shop.warnings()).startsWith("A/turn is reported on grinder, which its operation does not list.");
    }

    @Test
    void workOnTheFirstPiecesOfItsPredecessorNeedsNoWarning() {
        shop.start(0, "A/turn", "lathe").start(40, "A/grind", "grinder");
        assertThat(shop.tasks()).containsExactly("A/turn lathe running 0-68", "A/grind grinder running 40-74");
        assertThat(shop.warnings()).isEmpty();
    }

    @Test
    void workCompletedWithNoStartIsDoneAndALateStartCompletesTheRecord() {
        shop.complete(70, "A/turn");
        assertThat(shop.tasks()).containsExactly("A/turn lathe done 70-70", "A/grind grinder planned 70-104");
        assertThat(shop.warnings()).startsWith("A/turn is completed with no reported start.");

        shop.start(3, "A/turn", "spare");
        assertThat(shop.tasks()).containsExactly("A/turn spare done 3-70", "A/grind grinder planned 70-104");
    }

    @Test
    void aReportAnHourLateAppliesWithItsOwnTime() {
        shop.tick(65).start(5, "A/turn", "lathe");
        assertThat(shop.shop().asOf()).isEqualTo(LiveShop.START + 65 * 60);
        assertThat(shop.tasks()).containsExactly("A/turn lathe running 5-73", "A/grind grinder planned 73-107");
    }

    @Test
    void countsAreTotalsSoFar() {
        shop.start(0, "A/turn", "lathe")
                .report(40, "operation.progressed", "A/turn", "'good':14")
                .report(40, "operation.progressed", "A/turn", "'good':14");
        assertThat(shop.tasks()).contains("A/turn lathe running 0-80"); // 20 pieces of 2 minutes
    }

    @Test
    void anOlderCountDoesNotUndoANewerOne() {
        shop.start(0, "A/turn", "lathe")
                .report(40, "operation.progressed", "A/turn", "'good':14")
                .report(20, "operation.progressed", "A/turn", "'good':5");
        assertThat(shop.tasks()).contains("A/turn lathe running 0-80");
    }

    @Test
    void aRepeatedStartOrEndKeepsTheFirst() {
        shop.start(0, "A/turn", "lathe")
                .start(5, "A/turn", "lathe")
                .complete(60, "A/turn")
                .complete(62, "A/turn");
        assertThat(shop.tasks()).contains("A/turn lathe done 0-60");
    }

    @Test
    void aCountWithAnInterruptionDoesNotStartTheWorkAgain() {
        shop.start(0, "A/turn", "lathe")
                .report(40, "operation.interrupted", "A/turn", "")
                .report(40, "operation.progressed", "A/turn", "'good':14");
        assertThat(shop.tasks()).contains("A/turn lathe planned 40-80");
    }

    @Test
    void scrapShrinksLaterOperationsAndTheShortfallIsReported() {
        shop.start(0, "A/turn", "lathe").report(68, "operation.completed", "A/turn", "'good':30,'scrap':4");
        assertThat(shop.tasks()).contains("A/grind grinder planned 68-98");
        assertThat(shop.schedule().tasks().get(1).quantity()).isEqualTo(30);
        assertThat(shop.schedule().orders().get(0).shortfall()).isEqualTo(4);
        assertThat(shop.shop().orders().get("A").quantity()).isEqualTo(34);

        shop.start(68, "A/grind", "grinder").complete(98, "A/grind");
        assertThat(shop.warnings()).startsWith("Order A has finished with 30 good pieces of 34: a shortfall of 4.");
    }

    @Test
    void aCountSoFarIsNotTheFinalOne() {
        shop.start(0, "A/turn", "lathe")
                .report(30, "operation.progressed", "A/turn", "'good':14,'scrap':1")
                .complete(68, "A/turn");
        assertThat(shop.tasks()).contains("A/grind grinder planned 68-101");
    }

    @Test
    void aFinishedOrderLeavesAndStaysFinished() {
        shop.complete(68, "A/turn").complete(102, "A/grind").start(70, "A/grind", "grinder");
        assertThat(shop.shop().orders()).isEmpty();
        assertThat(shop.closed()).containsEntry("A", Closure.FINISHED);
        assertThat(shop.refusal(110, "order.changed", "{'id':'A','quantity':40}"))
                .contains("is finished, and stays so");
        assertThat(shop.refusal(110, "order.arrived", "{'id':'A','operations':[{'id':'x','duration':1}]}"))
                .contains("another id");
    }

    @Test
    void reportsThatCannotBeTrueAreRefused() {
        assertThat(shop.refusal(0, "operation.interrupted", LiveShop.about("A/turn", "")))
                .contains("has not begun");
        assertThat(shop.refusal(0, "operation.started", LiveShop.about("A/turn/2", "")))
                .contains("data.batch", "no batch 2");
        assertThat(shop.refusal(0, "operation.started", LiveShop.about("B/turn", "")))
                .contains("data.order", "no order \"B\"");
    }
}
