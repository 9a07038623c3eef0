package io.replan.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.schedule.internal.LastResort;
import io.replan.shop.Objective;
import io.replan.shop.Shop;
import io.replan.shop.Unit;
import io.replan.testing.Solving;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A schedule that blocks the shop's one operation, for one reason or another. */
class BlockedRulesTest {

    private static final String SHOP = """
            {'machines':[{'id':'saw'%s}],'resources':[{'id':'crane','capacity':1}],'materials':[{'id':'steel','stock':5}],
             'calendars':[{'id':'day','shifts':[{'from':'08:00','to':'09:00'}]}],
             'orders':[{'id':'A'%s,'operations':[{'id':'cut','machines':['saw'],'duration':90%s}]}]}""";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', emptyValue = "", textBlock = """
            ,'downtime':[{'from':89}] | ""                        | ""                      | saw is down with no end time
            ""                        | ,'progress':{'held':true} | ""                      | order A is on hold
            ""                        | ""                        | ,'needs':{'crane':2}    | it needs 2 of crane, whose capacity is 1
            ""                        | ""                        | ,'consumes':{'steel':6} | it needs 6 of steel, and is short of 1
            ,'calendar':'day'         | ""                        | ,'unbroken':true        | it must run unbroken for 1 h 30 min
            """)
    void aReasonHoldsOnlyWithItsCause(String machine, String order, String operation, String reason) {
        assertThat(faults(SHOP.formatted(machine, order, operation), reason, true, List.of()))
                .isEmpty();
        assertThat(faults(SHOP.formatted(machine, order, operation), "for no reason", true, List.of()))
                .containsExactly("A/cut is blocked for a reason that does not hold: for no reason");
        assertThat(faults(
                        SHOP.formatted(",'downtime':[{'from':91}]", "", ",'consumes':{'steel':5},'needs':{'crane':1}"),
                        reason,
                        true,
                        List.of()))
                .containsExactly("A/cut is blocked, but nothing stands in its way");
    }

    @Test
    void anOutageThatDoesNotExistIsNoReason() {
        assertThat(faults(
                        SHOP.formatted(",'calendar':'day'", "", ",'unbroken':true"),
                        "saw is down with no end time",
                        true,
                        List.of()))
                .singleElement()
                .asString()
                .contains("does not hold");
    }

    @Test
    void theLastResortMustOwnUpAndIsNeverOptimal() {
        String shop = SHOP.formatted("", "", "");
        assertThat(faults(shop, LastResort.CAUSE, false, List.of(LastResort.WARNING)))
                .isEmpty();
        assertThat(faults(shop, LastResort.CAUSE, true, List.of(LastResort.WARNING)))
                .hasSize(1);
        assertThat(faults(shop, LastResort.CAUSE, false, List.of())).hasSize(1);
    }

    private static List<String> faults(String document, String reason, boolean optimal, List<String> warnings) {
        Shop shop = Solving.shop(document);
        return Verifier.faults(
                shop,
                new Schedule(
                        "shop",
                        1,
                        shop.asOf(),
                        Unit.MINUTE,
                        List.of(),
                        new Score(Objective.MAKESPAN, BigDecimal.ZERO, BigDecimal.ZERO, optimal),
                        new SolverRun("hand", "", false, 0, 0),
                        List.of(),
                        List.of(),
                        List.of(new Blocked("A", "cut", reason)),
                        Changes.NONE,
                        warnings));
    }
}
