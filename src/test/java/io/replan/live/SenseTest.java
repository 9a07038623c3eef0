package io.replan.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.schedule.Task;
import io.replan.testing.LiveShop;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Shops with valid plans that no planner would accept. */
class SenseTest {

    private static final String HELD_UP = """
            {'machines':[{'id':'lathe'},{'id':'mill','family':'b'}],%s,'orders':[
              {'id':'A','family':'a','due':180,'operations':[
                {'id':'turn','machines':['lathe'],'duration':120},{'id':'cut','machines':['mill'],'duration':60}]},
              {'id':'B','family':'b','release':120,'due':480,'weight':10,'operations':[{'id':'cut','machines':['mill'],'duration':120}]}]}""";
    private static final String CHANGEOVERS = "'setups':[{'machine':'mill','from':'*','to':'*','duration':30}]";
    private static final String BREAKDOWN = "{'machine':'lathe','until':7200}";

    @Test
    void aFinishedChangeoverDoesNotHoldItsMachineForDays() {
        LiveShop shop = LiveShop.of(HELD_UP.formatted(CHANGEOVERS))
                .start(0, "A/turn", "lathe")
                .report(90, "setup.started", "A/cut", "")
                .send(105, "machine.down", BREAKDOWN)
                .tick(180);
        assertThat(shop.tasks())
                .contains("B/cut mill planned 180-210 210-330", "A/cut mill planned 7185-7215 7215-7275");
        assertThat(shop.warnings()).contains("The setup of A/cut");
        assertThat(shop.tick(190).warnings()).as("once told").isEmpty();
        assertThat(shop.report(190, "setup.started", "B/cut", "").warnings())
                .as("following the plan")
                .isEmpty();
    }

    @Test
    void aFinishedChangeoverStandsWhileNothingGoesFirst() {
        LiveShop shop = LiveShop.of(HELD_UP.formatted(CHANGEOVERS))
                .start(0, "A/turn", "lathe")
                .report(60, "setup.started", "A/cut", "")
                .tick(100);
        assertThat(shop.tasks()).contains("A/cut mill running 60-90 120-180");
        assertThat(shop.warnings()).isEmpty();
    }

    @Test
    void aFreezeLetsGoOfWorkThatIsStuckUpstream() {
        LiveShop shop = LiveShop.of(HELD_UP.formatted("'policy':{'freeze':150}"))
                .start(0, "A/turn", "lathe")
                .send(60, "machine.down", BREAKDOWN)
                .tick(180);
        assertThat(end(shop, "B")).isEqualTo(300);
    }

    @Test
    void anOldDebtIsNoReasonToSitStill() {
        for (String debt : new String[] {"'quantity':10", "'quantity':10,'maxBatch':1"}) {
            LiveShop shop = LiveShop.of("""
                    {'machines':[{'id':'other'},{'id':'m1'},{'id':'m2','availableFrom':10}],'orders':[
                      {'id':'old',%s,'due':'2026-09-26','operations':[{'id':'x','machines':['other'],'duration':30000,'perPiece':true}]},
                      {'id':'A','due':240,'operations':[{'id':'x','machines':['m1','m2'],'duration':120}]}]}""".formatted(debt));
            assertThat(end(shop.send(0, "machine.down", "{'machine':'m1','until':1440}"), "A"))
                    .isEqualTo(130);
        }
    }

    @Test
    void anOrderGetsTheFewestBatchesThatFitAShift() {
        LiveShop shop = LiveShop.of("""
                {'calendars':[{'id':'early','shifts':[{'days':['mon','tue','wed','thu','fri'],'from':'06:00','to':'14:00'}]}],
                 'machines':[{'id':'oven','calendar':'early'}],'orders':[{'id':'A','quantity':5000,'minBatch':10,'due':'2027-03-01',
                   'operations':[{'id':'bake','machines':['oven'],'duration':1,'perPiece':true,'unbroken':true,'setup':15}]}]}""");
        assertThat(shop.tasks()).hasSize(11);
        assertThat(shop.schedule().objective().value()).isZero();
    }

    @Test
    void onlyTheUrgentOrderIsSplit() {
        String step = "{'id':'%1$s','machines':['%1$s'],'duration':3,'perPiece':true,'setup':10}";
        String route = String.join(",", step.formatted("saw"), step.formatted("mill"), step.formatted("pack"));
        LiveShop shop = searched("{'machines':[{'id':'saw'},{'id':'mill'},{'id':'pack'}],'orders':[%s]}"
                .formatted(each(
                        12,
                        n -> "{'id':'o%d','quantity':48,'minBatch':2,'due':%d,'operations':[%s]}"
                                .formatted(n, n == 0 ? 300 : 20_000, route))));
        assertThat(shop.schedule().tasks())
                .filteredOn(task -> task.id().batch() > 1)
                .isNotEmpty()
                .allMatch(task -> task.id().order().equals("o0"));
        assertThat(setups(shop)).isLessThanOrEqualTo(54);
        assertThat(shop.schedule().objective().value()).isZero();
    }

    @Test
    void coloursAreGroupedWhenNothingIsLate() {
        LiveShop shop = searched(
                "{'machines':[{'id':'line','family':'W'}],'setups':[{'from':'*','to':'*','duration':30}],'orders':[%s]}"
                        .formatted(each(
                                60,
                                n ->
                                        "{'id':'o%d','family':'%s','due':%d,'operations':[{'id':'paint','machines':['line'],'duration':%d}]}"
                                                .formatted(
                                                        n,
                                                        "WRGB".charAt(n * 7 % 11 % 4),
                                                        12_000 + 67 * n,
                                                        40 + n * 37 % 80))));
        assertThat(setups(shop)).isEqualTo(3);
        assertThat(shop.schedule().objective().value()).isZero();
    }

    @Test
    void nextMonthsWorkDoesNotEatTodaysMargin() {
        LiveShop shop = LiveShop.of(
                "{'machines':[{'id':'m'}],'orders':[%s]}".formatted(order("today", "'due':720,'weight':10", 480)));
        for (int n = 0; n < 12; n++) {
            shop.send(0, "order.arrived", order("later-" + n, "'due':43200", 60));
            assertThat(end(shop, "today")).isEqualTo(480);
            assertThat(shop.schedule().changes().moved()).isEmpty();
        }
    }

    @Test
    void aHeavyOrderWithNoDateGoesFirstWhereThatCostsNoMargin() {
        LiveShop shop = LiveShop.of("{'machines':[{'id':'m'}],'orders':[%s,%s,%s]}"
                .formatted(
                        order("A", "'due':9000", 30), order("B", "'due':9000", 30), order("R", "'weight':1000", 60)));
        assertThat(end(shop, "R")).isEqualTo(60);
    }

    @Test
    void aClearGainInMarginIsWorthAMove() {
        LiveShop shop = LiveShop.of("{'machines':[{'id':'m'}],'orders':[%s]}"
                .formatted(each(12, n -> order("o" + n, "'due':90000,'weight':" + (20 - n), 60))));
        assertThat(end(shop, "o11")).isEqualTo(720);

        shop.send(0, "order.changed", "{'id':'o11','due':9000}");
        assertThat(shop.schedule().changes().moved()).isEmpty();

        shop.send(0, "order.changed", "{'id':'o11','due':720}");
        assertThat(shop.schedule().changes().moved()).hasSize(1);
        assertThat(end(shop, "o11")).isLessThanOrEqualTo(420);
        assertThat(shop.schedule().objective().value()).isZero();
    }

    private static LiveShop searched(String shop) {
        return new LiveShop(2000).send(0, "shop.defined", shop);
    }

    private static String order(String id, String fields, int minutes) {
        return "{'id':'%s',%s,'operations':[{'id':'x','machines':['m'],'duration':%d}]}".formatted(id, fields, minutes);
    }

    private static String each(int count, IntFunction<String> text) {
        return IntStream.range(0, count).mapToObj(text).collect(Collectors.joining(","));
    }

    private static long setups(LiveShop shop) {
        return shop.schedule().tasks().stream()
                .filter(task -> task.setup() != null)
                .count();
    }

    private static long end(LiveShop shop, String order) {
        long end = shop.schedule().tasks().stream()
                .filter(task -> task.id().order().equals(order))
                .mapToLong(Task::end)
                .max()
                .orElseThrow();
        return (end - LiveShop.START) / 60;
    }
}
