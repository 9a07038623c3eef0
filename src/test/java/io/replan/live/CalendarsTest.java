package io.replan.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.schedule.Task;
import io.replan.testing.LiveShop;
import org.junit.jupiter.api.Test;

class CalendarsTest {
    private static final String WEEKDAYS =
            "'shifts':[{'days':['mon','tue','wed','thu'],'from':'08:00','to':'16:00'},{'days':['fri'],'from':'08:00','to':'12:00'}]";
    private static final String SATURDAY_NIGHT = "'shifts':[{'days':['sat'],'from':'22:00','to':'06:00'}]";

    @Test
    void aNightShiftEndsOnTheNextDay() {
        assertThat(work("2027-01-04T12:00", 10, "'shifts':[{'days':['mon','tue'],'from':'22:00','to':'06:00'}]"))
                .isEqualTo("2027-01-04 22:00 to 2027-01-06 00:00");
    }

    @Test
    void workPausesFromAShortFridayToMonday() {
        assertThat(work("2027-01-08T09:00", 5, WEEKDAYS)).isEqualTo("2027-01-08 09:00 to 2027-01-11 10:00");
    }

    @Test
    void aShiftToMidnightJoinsTheNextDays() {
        assertThat(
                        work(
                                "2027-01-04T00:00",
                                10,
                                "'shifts':[{'days':['mon'],'from':'16:00','to':'24:00'},{'days':['tue'],'from':'00:00','to':'08:00'}]"))
                .isEqualTo("2027-01-04 16:00 to 2027-01-05 02:00");
    }

    @Test
    void aHolidayDropsTheShiftsThatBeginOnIt() {
        assertThat(work(
                        "2027-01-04T12:00",
                        10,
                        "'shifts':[{'days':['mon','tue','wed'],'from':'22:00','to':'06:00'}],'closed':['2027-01-05']"))
                .isEqualTo("2027-01-04 22:00 to 2027-01-07 00:00");
    }

    @Test
    void overtimeWinsOverAHoliday() {
        assertThat(
                        work(
                                "2027-01-08T09:00",
                                3,
                                WEEKDAYS
                                        + ",'closed':['2027-01-08'],'open':[{'from':'2027-01-08T10:00','until':'2027-01-08T12:00'}]"))
                .isEqualTo("2027-01-08 10:00 to 2027-01-11 09:00");
    }

    @Test
    void theNightOnWhichClocksGoForwardHasSevenHours() {
        assertThat(work("2027-03-27T12:00", 8, SATURDAY_NIGHT)).isEqualTo("2027-03-27 22:00 to 2027-04-03 23:00");
    }

    @Test
    void theNightOnWhichClocksGoBackHasNineHours() {
        assertThat(work("2027-10-30T12:00", 9, SATURDAY_NIGHT)).isEqualTo("2027-10-30 22:00 to 2027-10-31 06:00");
    }

    @Test
    void aRigDrillsElsewhereWhileASiteIsClosedForTheSeason() {
        LiveShop shop = LiveShop.of("""
                {'timeUnit':'day','machines':[{'id':'rig','family':'marsh'}],
                 'calendars':[{'id':'nesting','closed':[{'from':'2027-01-14','until':'2027-04-01'}]}],
                 'setups':[{'from':'marsh','to':'ridge','duration':4},{'from':'ridge','to':'marsh','duration':6}],
                 'orders':[{'id':'M','family':'marsh','calendar':'nesting','operations':[{'id':'drill','machines':['rig'],'duration':20,'unbroken':true}]},
                           {'id':'R','family':'ridge','operations':[{'id':'drill','machines':['rig'],'duration':30}]}]}""");
        // The move back is work at the site, so it too waits for the season's end.
        assertThat(shop.schedule().tasks())
                .extracting(task ->
                        task.id().order() + " " + shop.shop().localTime(task.begin()) + ", " + times(shop, task))
                .containsExactly(
                        "R 2027-01-04 00:00, 2027-01-08 00:00 to 2027-02-07 00:00",
                        "M 2027-04-01 00:00, 2027-04-07 00:00 to 2027-04-27 00:00");
    }

    @Test
    void aNewCalendarDoesNotUndoWorkThatIsDone() {
        LiveShop shop = shop("2027-01-04T08:00", 6, WEEKDAYS).start(7 * 60, "A/run", "m");
        shop.send(
                11 * 60,
                "shop.changed",
                "{'calendars':[{'id':'c','shifts':[{'days':['mon'],'from':'14:00','to':'22:00'}]}]}");
        assertThat(times(shop, shop.schedule().tasks().get(0))).isEqualTo("2027-01-04 08:00 to 2027-01-04 16:00");
    }

    /** When so many hours of work run in Berlin, on a calendar with these fields. */
    private static String work(String start, int hours, String calendar) {
        LiveShop shop = shop(start, hours, calendar);
        return times(shop, shop.schedule().tasks().get(0));
    }

    private static LiveShop shop(String start, int hours, String calendar) {
        return new LiveShop(100).send(-60, "shop.defined", """
                {'start':'%s','timeZone':'Europe/Berlin','timeUnit':'hour','machines':[{'id':'m','calendar':'c'}],'calendars':[{'id':'c',%s}],
                 'orders':[{'id':'A','operations':[{'id':'run','machines':['m'],'duration':%d}]}]}""".formatted(start, calendar, hours));
    }

    private static String times(LiveShop shop, Task task) {
        return shop.shop().localTime(task.start()) + " to " + shop.shop().localTime(task.end());
    }
}
