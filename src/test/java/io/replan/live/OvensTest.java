package io.replan.live;

import static io.replan.live.PlantCases.op;
import static io.replan.live.PlantCases.order;
import static io.replan.live.PlantCases.shop;
import static io.replan.live.PlantCases.start;
import static io.replan.live.PlantCases.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.replan.testing.LiveShop;
import org.junit.jupiter.api.Test;

/** Machines that treat several tasks at once. */
class OvensTest {

    private static final String OVEN = "'machines':[{'id':'oven','capacity':2}]";

    private static String bake(String id, double duration, String... fields) {
        return order(id, "'family':'f'", op("bake", "oven", duration, fields));
    }

    @Test
    void theOvenWaitsForAFullLoad() {
        assertThat(shop(OVEN, bake("A", 240), bake("B", 200, "'release':30")).tasks())
                .containsExactlyInAnyOrder("A/bake oven planned 30-270", "B/bake oven planned 30-270");
    }

    @Test
    void butNotWhereThatMakesAnOrderLate() {
        LiveShop shop = shop(
                OVEN,
                order("A", "'family':'f','due':240,'weight':9", op("bake", "oven", 240)),
                order("B", "'family':'f','due':900", op("bake", "oven", 200, "'release':30")));
        assertThat(shop.tasks()).containsExactly("A/bake oven planned 0-240", "B/bake oven planned 240-440");
    }

    @Test
    void programsDoNotMix() {
        assertThat(value(shop(
                        OVEN,
                        bake("A", 240, "'family':'x'"),
                        bake("B", 240, "'family':'y'"),
                        bake("C", 240, "'family':'x'"))))
                .isEqualTo(480);
    }

    @Test
    void theDoorStaysShut() {
        assertThat(start(
                        shop(OVEN, bake("A", 240)).start(0, "A/bake", "oven").send(10, "order.arrived", bake("B", 240)),
                        "B"))
                .isEqualTo(240);
    }

    @Test
    void startsWithinFiveMinutesAreOneLoad() {
        LiveShop shop = shop(OVEN, bake("A", 240), bake("B", 200), bake("C", 100))
                .start(0, "A/bake", "oven")
                .start(3, "B/bake", "oven");
        assertThat(shop.tasks())
                .containsExactly(
                        "A/bake oven running 0-240", "B/bake oven running 3-240", "C/bake oven planned 240-340");
        assertThat(shop.warnings()).isEmpty();
    }

    @Test
    void aLoadHasOneSetupWhicheverTaskReportsIt() {
        LiveShop shop = shop(OVEN, bake("A", 240, "'setup':10"), bake("B", 200, "'setup':20"))
                .report(5, "setup.started", "A/bake", "'machine':'oven'");
        assertThat(shop.tasks())
                .containsExactlyInAnyOrder("A/bake oven running 5-25 25-265", "B/bake oven running 5-25 25-265");
    }

    @Test
    void anAssumedLoadStaysTogether() {
        LiveShop shop = shop(OVEN, "'policy':{'progress':'assumed'}", bake("A", 240, "'setup':20"), bake("B", 200))
                .tick(5)
                .tick(10)
                .tick(100);
        assertThat(shop.tasks())
                .containsExactlyInAnyOrder("A/bake oven running 0-20 20-260", "B/bake oven running 0-20 20-260");
    }

    @Test
    void aBatchLargerThanItsOvenIsBlocked() {
        LiveShop shop = shop(OVEN, order("A", "'quantity':5", op("bake", "oven", 60)), bake("B", 30));
        assertThat(shop.blocked()).containsExactly("A/bake: its 5 pieces take up 5, and oven holds 2");
        assertThat(value(shop)).isEqualTo(30);
    }

    @Test
    void unlessItMayBeSplit() {
        assertThat(value(shop(OVEN, order("A", "'quantity':5,'minBatch':1", op("bake", "oven", 60)))))
                .isEqualTo(180);
    }
}
