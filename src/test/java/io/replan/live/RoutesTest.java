package io.replan.live;

import static io.replan.live.PlantCases.SHIFTS;
import static io.replan.live.PlantCases.end;
import static io.replan.live.PlantCases.op;
import static io.replan.live.PlantCases.order;
import static io.replan.live.PlantCases.shop;
import static io.replan.live.PlantCases.task;
import static io.replan.live.PlantCases.tasks;
import static io.replan.live.PlantCases.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.replan.testing.LiveShop;
import org.junit.jupiter.api.Test;

/** Waits, overlap, branches and sizes, on shops that can be planned on paper. */
class RoutesTest {

    private static final String COOLING =
            order("A", op("paint", "booth", 60), op("pack", "bench", 30, "'minWait':240"));
    private static final String GLUE = order("A", op("glue", "gluer", 30), op("press", "press", 30, "'maxWait':15"));
    private static final String LOTS = order(
            "A",
            "'quantity':100",
            op("cut", "saw", 2, "'perPiece':true"),
            op("drill", "drill", 1, "'perPiece':true,'transfer':10"));

    @Test
    void coolingTakesItsTime() {
        assertThat(value(shop(COOLING))).isEqualTo(330);
    }

    @Test
    void coolingGoesOnByItself() {
        assertThat(end(shop(COOLING).complete(70, "A/paint").tick(200), "A")).isEqualTo(340);
    }

    @Test
    void glueMustNotDry() {
        LiveShop shop = shop(GLUE, "'machines':[{'id':'press','availableFrom':180}]");
        assertThat(end(shop, "A/glue")).isGreaterThanOrEqualTo(165);
        assertThat(value(shop)).isEqualTo(210);
    }

    @Test
    void thePressBreaksWithTheGlueOn() {
        LiveShop shop = shop(GLUE).complete(30, "A/glue").send(30, "machine.down", "{'machine':'press','until':100}");
        assertThat(end(shop, "A")).isEqualTo(130);
        assertThat(shop.warnings()).contains("A/press cannot start within its maxWait of 15 min");
    }

    @Test
    void aPinOutranksAMaximumWait() {
        LiveShop shop = shop(GLUE, "'machines':[{'id':'press','availableFrom':180}]")
                .report(0, "operation.pinned", "A/glue", "'start':10");
        assertThat(shop.tasks()).containsExactly("A/glue gluer planned 10-40", "A/press press planned 180-210");
        assertThat(shop.warnings()).contains("maxWait");
    }

    @Test
    void transferLotsPayOneSetup() {
        LiveShop shop = shop(order(
                "A",
                "'quantity':100",
                op("cut", "saw", 2, "'perPiece':true,'setup':30"),
                op("drill", "drill", 2, "'perPiece':true,'setup':30,'transfer':10")));
        assertThat(shop.tasks()).containsExactly("A/cut saw planned 0-30 30-230", "A/drill drill planned 50-80 80-280");
    }

    @Test
    void aQuickStepWaitsForItsSupply() {
        assertThat(shop(LOTS).tasks()).containsExactly("A/cut saw planned 0-200", "A/drill drill planned 110-210");
    }

    @Test
    void anOverlapWaitsWhenItsSupplierBreaksDown() {
        LiveShop shop = shop(LOTS).start(0, "A/cut", "saw").send(50, "machine.down", "{'machine':'saw','until':110}");
        assertThat(shop.tasks()).containsExactly("A/cut saw running 0-260", "A/drill drill planned 170-270");
        shop.start(170, "A/drill", "drill").send(180, "machine.down", "{'machine':'saw','until':200}");
        assertThat(end(shop, "A/drill")).isEqualTo(290);
    }

    @Test
    void stepsRunSideBySide() {
        assertThat(value(shop(order(
                        "A",
                        op("a", "m1", 60),
                        op("b", "m2", 90, "'follows':[]"),
                        op("c", "m1", 30, "'follows':['a','b']")))))
                .isEqualTo(120);
    }

    @Test
    void aBlockedBranchLeavesTheOtherPlanned() {
        LiveShop shop = shop(order(
                        "A",
                        op("a", "m1", 60),
                        op("b", "m2", 90, "'follows':[]"),
                        op("c", "m2", 30, "'follows':['a','b']")))
                .send(0, "machine.down", "{'machine':'m1'}");
        assertThat(shop.tasks()).containsExactly("A/b m2 planned 0-90");
    }

    @Test
    void theMotorIsNeededLast() {
        assertThat(value(shop(
                        order("motor", op("wind", "winder", 180)),
                        order("cart", op("frame", "welder", 180), op("fit", "bench", 60, "'after':['motor']")))))
                .isEqualTo(240);
    }

    @Test
    void thePaintComesLate() {
        assertThat(value(shop(order("A", op("cut", "saw", 60), op("paint", "booth", 60, "'release':360")))))
                .isEqualTo(420);
    }

    @Test
    void aSubcontractorHasItsOwnDays() {
        assertThat(value(
                        shop(SHIFTS, order("A", op("plate", "", 600, "'calendar':'early'"), op("pack", "bench", 600)))))
                .isEqualTo(2520);
    }

    @Test
    void kilogramsHaveDecimals() {
        LiveShop shop = shop(order(
                "A",
                "'quantity':362.15",
                op("mix", "mixer", 0.5, "'perPiece':true"),
                op("fill", "filler", 1, "'perPiece':true")));
        assertThat(task(shop, "A/mix").end() - LiveShop.START).isEqualTo(10_865);
        shop.report(200, "operation.completed", "A/mix", "'good':360.5,'scrap':1.65");
        assertThat(task(shop, "A/fill").pieces()).hasToString("360.5");
        assertThat(shop.schedule().orders().get(0).missing()).hasToString("1.65");
    }

    @Test
    void aLargestBatchGivesFullLots() {
        assertThat(tasks(
                        shop(order("A", "'quantity':1200,'maxBatch':500", op("mix", "mixer", 1, "'perPiece':true"))),
                        "A"))
                .extracting(task -> task.pieces().toString())
                .containsExactlyInAnyOrder("500", "500", "200");
    }

    @Test
    void aFasterMachineKeepsItsSetup() {
        assertThat(value(shop(
                        "'machines':[{'id':'new','speed':1.25}]", order("A", op("x", "old new", 100, "'setup':10")))))
                .isEqualTo(90);
    }

    @Test
    void aDateIsDueAtTheShopsDueTime() {
        LiveShop shop = shop("'dueTime':'24:00'", order("A", "'due':'2027-01-04'", op("x", "m", 1500)));
        assertThat(value(shop)).isEqualTo(60);
        assertThat(value(shop.send(0, "shop.changed", "{'dueTime':'17:00'}"))).isEqualTo(480);
    }

    @Test
    void aMatrixStandsForItsRows() {
        LiveShop shop = shop(
                order("A", "'family':'a'", op("x", "m", 10)),
                order("B", "'family':'b'", op("x", "m", 10)),
                "'setupMatrices':[{'machine':'m','families':['a','b'],'durations':[[null,50],[5,null]]}]");
        assertThat(value(shop)).isEqualTo(25);
        assertThat(value(shop.send(
                        0,
                        "setup.changed",
                        "{'setupMatrices':[{'machine':'m','families':['a','b'],'durations':[[null,2],[null,null]]}]}")))
                .isEqualTo(22);
    }
}
