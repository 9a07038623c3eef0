package io.replan.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.event.Closure;
import io.replan.schedule.Task;
import io.replan.shop.Quantity;
import io.replan.testing.LiveShop;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reports as floors really send them. */
class EvidenceTest {
    /** 100 pieces take 6 minutes each on the lathe, and then 1 on the grinder and 1 on the bench. */
    static final String A = """
            {'id':'A','quantity':100,'operations':[
              {'id':'turn','machines':['lathe'],'duration':6,'perPiece':true},
              {'id':'grind','machines':['grinder'],'duration':1,'perPiece':true},
              {'id':'pack','machines':['bench'],'duration':1,'perPiece':true}]}""";

    static final String SAW = "{'id':'A','operations':[{'id':'cut','machines':['saw'],'duration':480}]}";

    private final LiveShop shop = shop(A);

    static LiveShop shop(String orders) {
        return shop(orders, "");
    }

    static LiveShop shop(String orders, String policy) {
        return LiveShop.of(
                "{'machines':[{'id':'lathe'},{'id':'spare'},{'id':'grinder'},{'id':'bench'},{'id':'saw'}],'policy':{%s},'orders':[%s]}"
                        .formatted(policy, orders));
    }

    private LiveShop turning() {
        return shop.start(0, "A/turn", "lathe");
    }

    @Test
    void aCompletionCompletesTheStepWhoseScanWasMissed() {
        shop.start(0, "A/grind", "grinder");
        assertThat(shop.warnings()).contains("A/grind is reported before turn has begun");

        shop.report(100, "operation.completed", "A/grind", "'good':100");

        assertThat(shop.tasks())
                .containsExactly("A/turn lathe done 0-0", "A/grind grinder done 0-100", "A/pack bench planned 100-200");
        assertThat(shop.schedule().tasks()).extracting(Task::inferred).containsExactly(true, false, false);
    }

    @Test
    void aPackedOrderIsFinished() {
        turning().report(200, "operation.completed", "A/pack", "'good':100");

        assertThat(shop.closed()).containsEntry("A", Closure.FINISHED);
    }

    @Test
    void aLateCompletionTakesThePlaceOfTheInferredOne() {
        turning().complete(700, "A/grind").report(590, "operation.completed", "A/turn", "'good':97,'scrap':3");

        assertThat(shop.tasks())
                .containsExactly(
                        "A/turn lathe done 0-590", "A/grind grinder done 700-700", "A/pack bench planned 700-797");
        assertThat(shop.schedule().tasks()).noneMatch(Task::inferred);
    }

    @Test
    void aLateCompletionDoesNotEndAnEarlierStepThatHasReportedSince() {
        turning().report(300, "operation.progressed", "A/turn", "'good':50").complete(200, "A/grind");

        assertThat(shop.tasks()).contains("A/turn lathe running 0-600");
    }

    @Test
    void aCountOfNothingIsNoCount() {
        turning().report(300, "operation.progressed", "A/turn", "'good':0");
        assertThat(shop.tasks()).contains("A/turn lathe running 0-600");

        shop.report(600, "operation.completed", "A/turn", "'good':0");
        assertThat(shop.tasks()).contains("A/pack bench planned 700-800");
        assertThat(shop.warnings()).contains("taken as not counted: 100 go on");
        assertThat(shop.tick(601).warnings()).isEmpty();
    }

    @Test
    void aBatchThatIsAllScrapPassesNothingOn() {
        turning().report(600, "operation.completed", "A/turn", "'good':0,'scrap':100");

        assertThat(shop.schedule().orders().get(0).shortfall()).isEqualTo(100);
    }

    @Test
    void aLaterCountDisprovesALowOneAndThatIsSaidOnce() {
        turning()
                .report(600, "operation.completed", "A/turn", "'good':30,'scrap':5")
                .start(600, "A/grind", "grinder")
                .report(640, "operation.progressed", "A/grind", "'good':40");

        assertThat(shop.tasks()).contains("A/grind grinder running 600-695", "A/pack bench planned 695-790");
        assertThat(shop.warnings())
                .contains("A/grind has counted 40 pieces, more than completing turn with 30 let through");
        assertThat(shop.report(650, "operation.progressed", "A/grind", "'good':50")
                        .warnings())
                .isEmpty();
    }

    @Test
    void aLowCountIsDisprovedByOneThatCameFirst() {
        turning()
                .start(300, "A/grind", "grinder")
                .report(590, "operation.progressed", "A/grind", "'good':80")
                .report(600, "operation.completed", "A/turn", "'good':30");

        assertThat(shop.tasks()).contains("A/grind grinder running 300-610", "A/pack bench planned 610-710");
    }

    @Test
    void scrapBeforeARunningStepShortensIt() {
        turning().start(590, "A/grind", "grinder").report(600, "operation.completed", "A/turn", "'good':80,'scrap':20");

        assertThat(shop.tasks()).contains("A/grind grinder running 590-670");
    }

    @Test
    void aFloorThatKnowsNoBatchesCountsThemAllOnOne() {
        LiveShop split = shop(A.replace("'quantity':100", "'quantity':100,'minBatch':25"))
                .start(0, "A/turn", "lathe");

        split.report(240, "operation.progressed", "A/turn", "'good':40");
        assertThat(split.shop().orders().get("A").progress().sizes()).isEqualTo(Map.of(1, Quantity.of(40)));
        assertThat(split.warnings()).contains("taken from the batches that have not begun");

        split.report(600, "operation.completed", "A/turn", "'good':100");
        assertThat(split.tasks())
                .containsExactly(
                        "A/turn lathe done 0-600", "A/grind grinder planned 600-700", "A/pack bench planned 700-800");
        assertThat(split.warnings()).isEmpty();
    }

    @Test
    void piecesComeOutOfTheLastBatchThatHasNotBegun() {
        turning()
                .send(0, "batch.split", "{'order':'A','quantity':30}")
                .send(0, "batch.split", "{'order':'A','quantity':20}");

        shop.report(450, "operation.progressed", "A/turn", "'good':75");

        assertThat(shop.shop().orders().get("A").progress().sizes())
                .isEqualTo(Map.of(1, Quantity.of(75), 2, Quantity.of(25)));
    }

    @Test
    void scrapIsMadeUpAfterTheCompletion() {
        turning()
                .report(480, "operation.completed", "A/turn", "'good':80,'scrap':20")
                .start(490, "A/turn", "lathe")
                .report(550, "operation.progressed", "A/turn", "'good':90,'scrap':20");

        assertThat(shop.tasks())
                .containsExactly(
                        "A/turn lathe running 490-550",
                        "A/grind grinder planned 550-640",
                        "A/pack bench planned 640-730");
        assertThat(shop.complete(560, "A/turn").tasks()).contains("A/grind grinder planned 560-650");
    }

    @Test
    void onlyAHigherAndNewerCountOpensFinishedWorkAgain() {
        turning().report(300, "operation.completed", "A/turn", "'good':50");

        assertThat(shop.report(310, "operation.progressed", "A/turn", "'good':50")
                        .warnings())
                .contains("changes nothing");
        assertThat(shop.start(200, "A/turn", "lathe").tasks()).contains("A/turn lathe done 0-300");
        assertThat(shop.report(360, "operation.progressed", "A/turn", "'good':60")
                        .tasks())
                .contains("A/turn lathe running 360-600", "A/grind grinder planned 600-700");
    }

    @Test
    void theFullCountThatFollowsACompletionLeavesItDone() {
        turning().complete(600, "A/turn").report(601, "operation.progressed", "A/turn", "'good':98,'scrap':2");

        assertThat(shop.tasks()).contains("A/turn lathe done 0-600", "A/grind grinder planned 601-699");
    }

    @Test
    void interruptedWorkHasTheTimeOfItsUncountedPiecesLeft() {
        turning()
                .report(300, "operation.progressed", "A/turn", "'good':20")
                .report(800, "operation.interrupted", "A/turn", "");

        assertThat(shop.tasks()).contains("A/turn lathe planned 800-1280");
    }

    @Test
    void withEveryPieceCountedOneIsLeft() {
        turning()
                .report(600, "operation.progressed", "A/turn", "'good':100")
                .report(600, "operation.interrupted", "A/turn", "");

        assertThat(shop.tasks()).contains("A/turn lathe planned 600-606");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "'remaining':0"})
    void anOverrunWithNoCountHasATenthLeft(String fields) {
        assertThat(shop(SAW)
                        .start(0, "A/cut", "saw")
                        .report(600, "operation.interrupted", "A/cut", fields)
                        .tasks())
                .containsExactly("A/cut saw planned 600-648");
    }

    @Test
    void aHigherCountStartsInterruptedWorkAgainOnItsLastMachine() {
        LiveShop two = shop(A.replace("'machines':['lathe'],'duration':6", "'durations':{'lathe':1,'spare':6}"));

        two.start(0, "A/turn", "spare")
                .report(60, "operation.progressed", "A/turn", "'good':10")
                .report(60, "operation.interrupted", "A/turn", "");
        assertThat(two.tasks()).contains("A/turn lathe planned 60-150");

        assertThat(two.report(1500, "operation.progressed", "A/turn", "'good':30")
                        .tasks())
                .contains("A/turn spare running 1500-1920");
    }

    @Test
    void aSecondSetupStopsTheWork() {
        LiveShop loaded = shop(
                "{'id':'A','quantity':100,'operations':[{'id':'turn','machines':['lathe'],'duration':6,'perPiece':true,'setup':120}]}");

        loaded.report(0, "setup.started", "A/turn", "")
                .start(120, "A/turn", "lathe")
                .report(180, "operation.progressed", "A/turn", "'good':10")
                .report(180, "setup.started", "A/turn", "");

        assertThat(loaded.tasks()).containsExactly("A/turn lathe running 180-300 300-840");
    }

    @Test
    void aStepThatBeginsOnTheFirstPiecesEndsOnePieceAfterItsPredecessor() {
        turning().start(60, "A/grind", "grinder");
        assertThat(shop.tasks()).contains("A/grind grinder running 60-601", "A/pack bench planned 601-701");

        assertThat(shop.start(70, "A/pack", "bench").tasks()).contains("A/pack bench running 70-602");
        assertThat(shop.send(100, "machine.down", "{'machine':'lathe','until':200}")
                        .tasks())
                .contains("A/grind grinder running 60-701", "A/pack bench running 70-702");
    }

    @Test
    void soItDoesWhenThePredecessorIsInterrupted() {
        turning()
                .start(60, "A/grind", "grinder")
                .report(60, "operation.interrupted", "A/turn", "")
                .tick(100);

        assertThat(shop.tasks()).contains("A/turn lathe planned 100-640", "A/grind grinder running 60-641");
    }

    @Test
    void andWhenUrgentWorkGoesBeforeThePredecessor() {
        turning().start(60, "A/grind", "grinder").report(60, "operation.interrupted", "A/turn", "");

        shop.send(
                60,
                "order.arrived",
                "{'id':'B','due':100,'operations':[{'id':'turn','machines':['lathe'],'duration':40}]}");
        assertThat(shop.tasks())
                .containsExactlyInAnyOrder(
                        "B/turn lathe planned 60-100",
                        "A/turn lathe planned 100-640",
                        "A/grind grinder running 60-641",
                        "A/pack bench planned 641-741");

        assertThat(shop.tick(60).schedule().changes().shifted()).isEmpty();
        assertThat(shop.improve(200)).isFalse();
    }

    @Test
    void stepsThatWaitForEachOthersMachinesStillGetAPlan() {
        String route =
                "{'id':'%s','operations':[{'id':'a','machines':['%s'],'duration':30},{'id':'b','machines':['%s'],'duration':10}]}";
        LiveShop ring = shop(route.formatted("A", "lathe", "saw") + "," + route.formatted("B", "saw", "lathe"));

        ring.start(0, "A/b", "saw").start(0, "B/b", "lathe");

        assertThat(ring.tasks()).hasSize(4);
        assertThat(ring.blocked()).isEmpty();
    }

    @Test
    void aRunningBatchGrowsWithItsOrder() {
        turning().send(10, "order.changed", "{'id':'A','quantity':120}");

        assertThat(shop.tasks())
                .containsExactly(
                        "A/turn lathe running 0-720",
                        "A/grind grinder planned 720-840",
                        "A/pack bench planned 840-960");
    }

    @Test
    void aRunningBatchShrinksWithItsOrderButKeepsWhatIsCounted() {
        turning()
                .report(60, "operation.progressed", "A/turn", "'good':10")
                .send(60, "order.changed", "{'id':'A','quantity':40}");
        assertThat(shop.tasks())
                .containsExactly(
                        "A/turn lathe running 0-240",
                        "A/grind grinder planned 240-280",
                        "A/pack bench planned 280-320");

        assertThat(shop.send(60, "order.changed", "{'id':'A','quantity':4}").tasks())
                .contains("A/grind grinder planned 60-70");
    }

    @Test
    void pastItsFirstOperationMorePiecesAreANewBatch() {
        turning().complete(600, "A/turn").send(600, "order.changed", "{'id':'A','quantity':110}");

        assertThat(shop.tasks()).contains("A/turn/2 lathe planned 600-660");
    }

    @Test
    void aHoldThatArrivesAfterItsResumeIsLeftAside() {
        shop.send(30, "order.held", "{'id':'A'}")
                .send(90, "order.resumed", "{'id':'A'}")
                .send(60, "order.held", "{'id':'A'}");

        assertThat(shop.blocked()).isEmpty();
        assertThat(shop.warnings()).contains("A newer event has set \"held\" of order A");
    }

    @Test
    void anOldChangeSetsOnlyWhatNoNewerOneHas() {
        shop.send(90, "order.changed", "{'id':'A','due':800}")
                .send(60, "order.changed", "{'id':'A','due':2000,'weight':2}");
        assertThat(shop.schedule().objective().value()).isEqualByComparingTo("180");

        shop.send(90, "machine.changed", "{'id':'lathe','availableFrom':100}")
                .send(80, "machine.changed", "{'id':'lathe','availableFrom':500}");
        assertThat(shop.tasks()).contains("A/turn lathe planned 100-700");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            order.resumed       | {'id':'A'}
            order.changed       | {'id':'A','quantity':100}
            orders.synced       | {'orders':[{'id':'A','quantity':100}]}
            machine.changed     | {'id':'lathe','calendar':null}
            machine.up          | {'machine':'lathe'}
            machine.up          | {'machine':'saw','id':'jam'}
            machine.down        | {'machine':'saw','from':20,'until':30}
            shop.changed        | {'policy':{'stability':0.01}}
            setup.changed       | {'setups':[]}
            operation.unpinned  | {'order':'A','operation':'pack'}
            operation.started   | {'order':'A','operation':'turn'}
            """)
    void anEventThatChangesNothingSaysSo(String type, String data) {
        turning().send(0, "machine.down", "{'machine':'saw','until':100}");

        assertThat(shop.send(0, type, data).schedule().warnings())
                .singleElement()
                .asString()
                .contains("changes nothing");
    }

    @Test
    void clockingOnToRunningWorkIsWorthNoWarning() {
        assertThat(turning().start(480, "A/turn", "lathe").warnings()).isEmpty();
    }

    @Test
    void aCauseThatGoesOnIsToldOfOnce() {
        turning().complete(200, "A/pack");

        assertThat(shop.start(210, "A/grind", "grinder").warnings())
                .contains("is finished", "retract its last completion");
        assertThat(shop.complete(220, "A/grind").warnings()).isEmpty();
    }

    @Test
    void theUsualLossIsWorthNoWarning() {
        assertThat(turning()
                        .start(1, "A/grind", "grinder")
                        .start(2, "A/pack", "bench")
                        .report(800, "operation.completed", "A/pack", "'good':95")
                        .warnings())
                .isEmpty();
    }

    @Test
    void aLeapOfTheClockNamesTheRemedy() {
        assertThat(shop.tick(7 * 1440).warnings()).isEmpty();
        assertThat(shop.tick(14 * 1440 + 1).warnings()).contains("moves the clock by 7 d", "event.retracted");
    }
}
