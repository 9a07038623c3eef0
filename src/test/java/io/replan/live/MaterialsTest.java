package io.replan.live;

import static io.replan.live.PlantCases.end;
import static io.replan.live.PlantCases.op;
import static io.replan.live.PlantCases.order;
import static io.replan.live.PlantCases.shop;
import static io.replan.live.PlantCases.start;
import static io.replan.live.PlantCases.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.replan.schedule.Blocked;
import io.replan.testing.LiveShop;
import java.math.BigDecimal;
import org.junit.jupiter.api.Test;

/** Stock, receipts and production. */
class MaterialsTest {

    private static final String BAR = order("A", "'quantity':10", op("cut", "saw", 60, "'consumes':{'bar':1}"));
    private static final String LATE_BAR =
            "'materials':[{'id':'bar','stock':5,'receipts':[{'id':'po','at':120,'quantity':5}]}]";
    private static final String DRAW = order("B", "'quantity':5", op("draw", "bench", 90, "'produces':{'bar':2}"));

    private static String stock(int amount) {
        return "'materials':[{'id':'bar','stock':" + amount + "}]";
    }

    private static BigDecimal onHand(LiveShop shop) {
        return shop.shop().materials().get("bar").stock();
    }

    @Test
    void workWaitsForAReceipt() {
        assertThat(start(shop(BAR, LATE_BAR), "A")).isEqualTo(120);
    }

    @Test
    void itComesEarly() {
        assertThat(start(
                        shop(BAR, LATE_BAR)
                                .send(40, "material.received", "{'material':'bar','receipt':'po','quantity':5}"),
                        "A"))
                .isEqualTo(40);
    }

    @Test
    void theRestOfAPartDeliveryStaysExpectedAndThenOverdue() {
        LiveShop shop =
                shop(BAR, LATE_BAR).send(40, "material.received", "{'material':'bar','receipt':'po','quantity':3}");
        assertThat(start(shop, "A")).isEqualTo(120);
        assertThat(start(shop.tick(150), "A")).isEqualTo(150);
        assertThat(shop.warnings()).contains("The receipt po of 2 bar was due");
    }

    @Test
    void aShortageIsNamedAndACountEndsIt() {
        LiveShop shop = shop(BAR, stock(7));
        assertThat(shop.blocked())
                .containsExactly("A/cut: it needs 10 of bar, and is short of 3, which no receipt or production brings");
        assertThat(end(shop.send(20, "material.changed", "{'id':'bar','stock':10}"), "A"))
                .isEqualTo(80);
    }

    @Test
    void theLeastWeightGoesWithoutAndThenTheLaterDate() {
        String cut = op("cut", "saw", 60, "'consumes':{'bar':1}");
        LiveShop shop = shop(
                stock(10),
                order("big", "'quantity':9,'weight':3", cut),
                order("soon", "'quantity':5,'weight':2,'due':100", cut),
                order("far", "'quantity':5,'weight':2,'due':900", cut),
                order("next", "'quantity':5,'weight':2,'due':200", cut));
        assertThat(shop.schedule().blocked()).extracting(Blocked::order).containsExactlyInAnyOrder("big", "far");
    }

    @Test
    void itIsMadeHere() {
        assertThat(value(shop(BAR, DRAW, stock(0)))).isEqualTo(150);
    }

    @Test
    void stockGoesFirstToTheWorkThatMakesMore() {
        LiveShop shop = shop(
                stock(10),
                BAR,
                order("B", "'release':30", op("grow", "bench", 30, "'consumes':{'bar':4},'produces':{'bar':4}")));
        assertThat(shop.tasks()).containsExactly("B/grow bench planned 30-60", "A/cut saw planned 60-120");
    }

    @Test
    void onlyGoodPiecesProduce() {
        LiveShop shop = shop(BAR, DRAW, stock(0))
                .start(0, "B/draw", "bench")
                .report(90, "operation.completed", "B/draw", "'good':4,'scrap':1");
        assertThat(onHand(shop)).isEqualByComparingTo("8");
        assertThat(shop.blocked()).singleElement().asString().contains("short of 2");
    }

    @Test
    void begunWorkHasConsumedOnceEvenIfInterrupted() {
        LiveShop shop = shop(BAR, stock(12)).start(0, "A/cut", "saw").report(30, "operation.interrupted", "A/cut", "");
        assertThat(shop.blocked()).isEmpty();
        assertThat(onHand(shop.start(40, "A/cut", "saw").complete(70, "A/cut"))).isEqualByComparingTo("2");
    }

    @Test
    void inferredWorkHasConsumed() {
        LiveShop shop = shop(
                stock(12),
                order("A", "'quantity':10", op("cut", "saw", 60, "'consumes':{'bar':1}"), op("pack", "bench", 5)));
        assertThat(onHand(shop.complete(70, "A/pack"))).isEqualByComparingTo("2");
    }

    @Test
    void aLateReportOfWorkBeforeACountIsInThatCount() {
        LiveShop shop = shop(BAR, stock(12))
                .send(50, "material.changed", "{'id':'bar','stock':2}")
                .start(20, "A/cut", "saw");
        assertThat(onHand(shop)).isEqualByComparingTo("2");
    }

    @Test
    void aStartWithoutStockIsAFactWithAWarning() {
        LiveShop shop = shop(BAR, LATE_BAR).start(10, "A/cut", "saw");
        assertThat(shop.warnings()).contains("5 more of bar than was in stock");
        assertThat(onHand(shop.send(20, "material.received", "{'material':'bar','receipt':'po','quantity':5}")))
                .isZero();
    }
}
