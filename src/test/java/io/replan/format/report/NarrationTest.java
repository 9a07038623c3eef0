package io.replan.format.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.schedule.Schedule;
import io.replan.testing.LiveShop;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;

class NarrationTest {
    @Test
    void blockedOrdersComeBeforeAnObjectiveThatLeavesThemOutAndLongTimesAreInDays() {
        LiveShop live = LiveShop.of("""
                {'machines': [{'id': 'm'}], 'orders': [
                  {'id': 'A', 'operations': [{'id': 'a', 'duration': 4560, 'machines': ['m']}]},
                  {'id': 'B', 'operations': [{'id': 'a', 'duration': 90}]}]}""");
        Schedule before = live.schedule();
        live.send(0, "machine.down", "{'machine': 'm'}");
        assertThat(new Narration(ZoneOffset.UTC).revision(before, live.schedule()))
                .contains("revision 2: 1 order blocked (was 0); for the rest, makespan 90 minutes (was 3 d 4 h)");
        assertThat(ScheduleTable.summary(live.schedule())).contains("Result: 1 order blocked; for the rest, makespan");
    }
}
