package io.replan.live;

import static io.replan.live.PlantCases.op;
import static io.replan.live.PlantCases.order;
import static io.replan.live.PlantCases.shop;
import static io.replan.live.PlantCases.start;
import static io.replan.live.PlantCases.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.replan.schedule.Figures;
import io.replan.testing.LiveShop;
import java.math.BigDecimal;
import org.junit.jupiter.api.Test;

/** The objective total-cost, and the figures of every schedule. */
class CostsTest {

    private static final String COST = "'objective':'total-cost'";

    @Test
    void workIsDoneJustInTime() {
        LiveShop shop = shop(
                COST,
                "'costs':{'tardiness':5,'earliness':1,'flow':1}",
                order("A", "'due':6000", op("a", "m1", 60), op("b", "m2", 60)));
        assertThat(shop.tasks()).containsExactly("A/a m1 planned 5880-5940", "A/b m2 planned 5940-6000");
        assertThat(value(shop)).isEqualTo(120);
        assertThat(start(shop.send(0, "shop.changed", "{'costs':{'earliness':null,'completion':1}}"), "A"))
                .isZero();
    }

    @Test
    void theCheapRigWorksUnlessThatIsLate() {
        String drill = op("x", "cheap dear", 100);
        assertThat(value(shop(
                        COST,
                        "'costs':{'tardiness':10}",
                        "'machines':[{'id':'cheap','cost':1},{'id':'dear','cost':2}]",
                        order("A", "'due':100", drill),
                        order("B", "'due':150", drill),
                        order("C", "'due':900", drill))))
                .isEqualTo(400);
    }

    @Test
    void fewestOrdersAreLate() {
        String small = op("x", "m", 30);
        assertThat(value(shop(
                        COST,
                        "'costs':{'lateOrder':1}",
                        order("big", "'due':100", op("x", "m", 100)),
                        order("A", "'due':110", small),
                        order("B", "'due':110", small),
                        order("C", "'due':110", small))))
                .isEqualTo(1);
    }

    @Test
    void figuresHoldWhateverTheObjective() {
        LiveShop shop = shop(
                        "'objective':'makespan'",
                        order("A", "'due':50,'weight':2", op("x", "m", 60, "'setup':10")),
                        order("B", op("x", "other", 5)))
                .send(0, "order.held", "{'id':'B'}");
        assertThat(shop.schedule().figures())
                .isEqualTo(new Figures(1, 1, BigDecimal.valueOf(40), BigDecimal.TEN, BigDecimal.valueOf(70)));
    }

    @Test
    void aSolverThatCannotPlanARuleSaysWhich() {
        LiveShop shop = shop(
                "'policy':{'solver':'cp-sat'}",
                "'machines':[{'id':'oven','capacity':2}]",
                order("A", op("x", "oven", 60)));
        assertThat(shop.warnings()).contains("cp-sat does not fit this shop: it cannot plan with ovens");
    }
}
