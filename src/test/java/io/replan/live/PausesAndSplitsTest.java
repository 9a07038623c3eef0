package io.replan.live;

import static io.replan.live.EvidenceTest.A;
import static io.replan.live.EvidenceTest.SAW;
import static io.replan.live.EvidenceTest.shop;
import static org.assertj.core.api.Assertions.assertThat;

import io.replan.schedule.Task;
import io.replan.testing.LiveShop;
import org.junit.jupiter.api.Test;

class PausesAndSplitsTest {
    private static final String CURE = """
            {'id':'A','operations':[{'id':'paint','machines':['saw'],'duration':60},
              {'id':'cure','duration':240,'progress':'assumed'},{'id':'pack','machines':['bench'],'duration':30}]}""";

    private final LiveShop mill =
            shop("{'id':'A','operations':[{'id':'mill','machines':['saw'],'duration':180,'setup':90}]}")
                    .report(0, "setup.started", "A/mill", "");

    @Test
    void lunchNeedsNoNewSetup() {
        mill.start(90, "A/mill", "saw").report(150, "operation.paused", "A/mill", "'until':180");

        assertThat(mill.tasks()).containsExactly("A/mill saw running 0-90 90-300");
        assertThat(mill.tick(250).tasks()).containsExactly("A/mill saw running 0-90 90-300");
    }

    @Test
    void aPauseWithNoEndLastsUntilTheNextStart() {
        mill.start(90, "A/mill", "saw").report(150, "operation.paused", "A/mill", "");

        assertThat(mill.tick(200).tasks()).containsExactly("A/mill saw running 0-90 90-320");
        assertThat(mill.report(210, "operation.progressed", "A/mill", "'remaining':100")
                        .tick(220)
                        .tasks())
                .containsExactly("A/mill saw running 0-90 90-320");
        assertThat(mill.start(215, "A/mill", "saw").tick(250).tasks())
                .containsExactly("A/mill saw running 0-90 90-315");
    }

    @Test
    void aSetupCanPauseToo() {
        assertThat(mill.report(30, "operation.paused", "A/mill", "'until':60").tasks())
                .containsExactly("A/mill saw running 0-120 120-300");
        assertThat(mill.report(40, "setup.started", "A/mill", "").tasks())
                .containsExactly("A/mill saw running 0-100 100-280");
    }

    @Test
    void assumedWorkDoesNotEndWhileItIsPaused() {
        LiveShop shop = shop(SAW, "'progress':'assumed'")
                .report(100, "operation.paused", "A/cut", "")
                .tick(1000);

        assertThat(shop.tasks()).containsExactly("A/cut saw running 0-1380");
    }

    @Test
    void aPauseNeedsBegunWorkAndALaterEnd() {
        assertThat(shop(SAW).refusal(5, "operation.paused", LiveShop.about("A/cut", "")))
                .contains("has not begun");
        assertThat(mill.refusal(5, "operation.paused", LiveShop.about("A/mill", "'until':5")))
                .contains("data.until", "not after the event's time");
    }

    @Test
    void aSecondMachineJoins() {
        LiveShop shop = shop(
                "{'id':'A','quantity':100,'operations':[{'id':'turn','machines':['lathe','spare'],'duration':6,'perPiece':true}]}");

        shop.start(0, "A/turn", "lathe")
                .report(120, "operation.progressed", "A/turn", "'good':20")
                .send(120, "batch.split", "{'order':'A','quantity':40}")
                .start(120, "A/turn/2", "spare");

        assertThat(shop.tasks()).containsExactly("A/turn lathe running 0-360", "A/turn/2 spare running 120-360");
        assertThat(shop.refusal(120, "batch.split", "{'order':'A','quantity':41}"))
                .contains("data.quantity", "the 40 pieces that A/turn has not counted");
        assertThat(shop.refusal(120, "batch.split", "{'order':'A','batch':2,'quantity':40}"))
                .contains("the whole batch");
        assertThat(shop.refusal(120, "batch.split", "{'order':'A','batch':3,'quantity':1}"))
                .contains("no batch 3");
    }

    @Test
    void theNewBatchHasPassedTheEarlierOperations() {
        LiveShop shop = shop(A).start(0, "A/turn", "lathe")
                .report(600, "operation.completed", "A/turn", "'good':90,'scrap':10")
                .send(600, "batch.split", "{'order':'A','quantity':30}");

        assertThat(shop.schedule().tasks())
                .filteredOn(task -> task.state() == Task.State.PLANNED)
                .extracting(task -> task.id() + " " + task.pieces())
                .containsExactlyInAnyOrder("A/grind 60", "A/pack 60", "A/grind/2 30", "A/pack/2 30");
    }

    @Test
    void curingNeedsNoReport() {
        LiveShop shop = shop(CURE).start(0, "A/paint", "saw").complete(60, "A/paint");

        assertThat(shop.tick(240).tasks()).contains("A/cure - running 60-300", "A/pack bench planned 300-330");
        assertThat(shop.tick(400).tasks()).contains("A/cure - done 60-300", "A/pack bench planned 400-430");
    }

    @Test
    void assumedWorkBeginsOnlyOnceItHasReallyArrived() {
        assertThat(shop(CURE).start(0, "A/paint", "saw").tick(100).tasks())
                .contains("A/paint saw running 0-100", "A/cure - planned 100-340");
    }

    @Test
    void anOperationCanAskForReportsInAShopThatAssumes() {
        LiveShop shop = shop(CURE.replace("'assumed'", "'reported'"), "'progress':'assumed'")
                .tick(500);

        assertThat(shop.tasks())
                .containsExactly("A/paint saw done 0-60", "A/cure - planned 500-740", "A/pack bench planned 740-770");
    }
}
