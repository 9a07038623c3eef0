package io.replan.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.bench.Reasons;
import io.replan.testing.LiveShop;
import org.junit.jupiter.api.Test;

class DelaysTest {

    private static final String EARLY =
            "'calendars':[{'id':'early','shifts':[{'days':['mon','tue','wed','thu','fri'],'from':'06:00','to':'14:00'}]}]";

    @Test
    void theReleaseLosesATieWithAnOutage() {
        assertThat(why("A", """
                {'machines':[{'id':'lathe','downtime':[{'from':3360,'until':3840}]}],
                 'orders':[{'id':'A','release':3360,'due':3720,'operations':[{'id':'turn','machines':['lathe'],'duration':60}]}]}"""))
                .isEqualTo("outage lathe 180: lathe is down from 2027-01-06 08:00 until 2027-01-06 16:00");
    }

    @Test
    void theCrewIsNamedAndNotAResourceOfWhichThereIsPlenty() {
        assertThat(why("B", """
                {'machines':[{'id':'m1'},{'id':'m2'}],'setupCrew':1,'resources':[{'id':'power','capacity':1000}],'orders':[
                  {'id':'A','due':300,'weight':2,'operations':[{'id':'x','machines':['m1'],'duration':60,'setup':240,'needs':{'power':1}}]},
                  {'id':'B','due':300,'operations':[{'id':'x','machines':['m2'],'duration':60,'setup':240,'needs':{'power':1}}]}]}"""))
                .isEqualTo("crew setupCrew 240: the setup of x waits for the setup crew until 2027-01-04 04:00");
    }

    @Test
    void aWaitThatAnOutageAbsorbsIsNotBlamed() {
        assertThat(why("A", """
                {%s,'machines':[{'id':'m1','calendar':'early'},{'id':'m2','downtime':[{'from':0,'until':600},{'from':630,'until':700}]}],
                 'orders':[{'id':'A','due':720,'operations':[
                   {'id':'x','machines':['m1'],'duration':60},{'id':'y','machines':['m2'],'duration':60}]}]}""".formatted(EARLY))).startsWith("outage m2 10:");
    }

    @Test
    void longWorkIsNamedAndNotItsShortChangeover() {
        assertThat(why("A", """
                {'machines':[{'id':'m','family':'z'}],'setups':[{'from':'*','to':'*','duration':6}],
                 'orders':[{'id':'A','due':600,'operations':[{'id':'x','machines':['m'],'duration':6000}]}]}"""))
                .isEqualTo("work A 5400: its own work takes 4 d 4 h, which does not fit before its due date");
    }

    @Test
    void theLongOrderInAQueueIsNamedAndNotTheLast() {
        assertThat(why("A", """
                {'machines':[{'id':'m'}],'orders':[
                  {'id':'huge','due':6000,'weight':1000,'operations':[{'id':'x','machines':['m'],'duration':6000}]},
                  {'id':'tiny','release':6000,'due':6006,'weight':1000,'operations':[{'id':'x','machines':['m'],'duration':6}]},
                  {'id':'A','release':60,'due':600,'operations':[{'id':'x','machines':['m'],'duration':60}]}]}"""))
                .isEqualTo("machine m 5466: m is busy with order huge and other work until 2027-01-08 04:06");
    }

    @Test
    void anOrderNeverWaitsForItself() {
        assertThat(why("A", """
                {'machines':[{'id':'m1'},{'id':'m2'}],'orders':[{'id':'A','quantity':10,'minBatch':5,'due':300,'operations':[
                  {'id':'x','machines':['m1'],'duration':60,'perPiece':true},{'id':'y','machines':['m2'],'duration':60,'perPiece':true}]}]}""")).startsWith("work A 600:");
    }

    @Test
    void anOutageIsBlamedForTheQueueBehindIt() {
        assertThat(why("B", """
                {'machines':[{'id':'m','downtime':[{'from':0,'until':600}]}],'orders':[
                  {'id':'A','due':60,'weight':9,'operations':[{'id':'x','machines':['m'],'duration':60}]},
                  {'id':'B','due':60,'operations':[{'id':'x','machines':['m'],'duration':60}]}]}""")).startsWith("outage m 600:");
    }

    @Test
    void aMachineThatIsDownIsBlamedForTheQueueAtItsTwin() {
        assertThat(why("B", """
                {'machines':[{'id':'m'},{'id':'n','downtime':[{'from':0,'until':6000}]}],'orders':[
                  {'id':'A','due':60,'weight':9,'operations':[{'id':'x','machines':['m','n'],'duration':60}]},
                  {'id':'B','due':60,'operations':[{'id':'x','machines':['m','n'],'duration':60}]}]}""")).startsWith("outage n 60:");
    }

    @Test
    void causesThatCoverForEachOtherGainNothing() {
        assertThat(why("A", """
                {'machines':[{'id':'m','downtime':[{'from':0,'until':600}]}],
                 'orders':[{'id':'A','release':600,'due':100,'operations':[{'id':'x','machines':['m'],'duration':60}]}]}""")).startsWith("outage m 0:");
    }

    @Test
    void anOrderThatWasOverdueAlreadySaysSo() {
        String shop = """
                {'machines':[{'id':'m','downtime':[%s]}],
                 'orders':[{'id':'A','due':'2026-09-26','operations':[{'id':'x','machines':['m'],'duration':60}]}]}""";
        assertThat(why("A", shop.formatted("")))
                .isEqualTo(
                        "work A 60: it was overdue before planning began, since 2026-09-26 00:00; its own work still takes 1 h");
        assertThat(why("A", shop.formatted("{'from':0,'until':600}")))
                .startsWith("outage m 600: it was overdue before planning began");
    }

    @Test
    void removingTheNamedCauseMakesTheOrderEarlier() {
        var tallies = Reasons.measure(0, 200, 200);
        assertThat(tallies).containsKeys(Reasons.REMOVABLE.toArray(Delay.Kind[]::new));
        int named = tallies.values().stream().mapToInt(Reasons.Tally::named).sum();
        int earlier = tallies.values().stream().mapToInt(Reasons.Tally::earlier).sum();
        assertThat(earlier).isGreaterThanOrEqualTo((int) (0.95 * named));
    }

    private static String why(String order, String shop) {
        Delay why = LiveShop.of(shop).schedule().orders().stream()
                .filter(outcome -> outcome.id().equals(order))
                .findFirst()
                .orElseThrow()
                .why();
        return "%s %s %d: %s".formatted(why.kind().label(), why.subject(), why.gain() / 60, why.text());
    }
}
