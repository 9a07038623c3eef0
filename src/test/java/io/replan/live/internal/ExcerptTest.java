package io.replan.live.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.format.ScheduleJson;
import io.replan.schedule.Schedule;
import io.replan.testing.LiveShop;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ExcerptTest {
    @Test
    void aDocumentGivesTheSameTasksAsItsSchedule() {
        List<String> ids = List.of("A", "A\\\"},{\\\"order\\\":\\\"B", "B", "Größe", "],\\\"orders\\\":[");
        LiveShop shop =
                LiveShop.of("{'name':'x','policy':{'progress':'assumed'},'machines':[{'id':'m'},{'id':'n'}],'orders':"
                        + ids.stream()
                                .map(id ->
                                        "{'id':'%s','operations':[{'id':'a','machines':['m'],'duration':10,'setup':3},{'id':'b','machines':['n'],'duration':25}]}"
                                                .formatted(id))
                                .toList()
                        + "}");
        List<String> orders = List.copyOf(shop.shop().orders().keySet());

        for (int minute = 0; minute < 170; minute += 7) {
            Schedule plan = shop.tick(minute).schedule();
            for (String order : orders) {
                Excerpt excerpt = new Excerpt(Set.of(order), plan.asOf(), plan.asOf() + 60L * minute);
                assertThat(excerpt.from(ScheduleJson.write(plan))).isEqualTo(excerpt.from(plan.tasks()));
            }
        }
        assertThat(shop.tasks()).isEmpty();
    }
}
