package io.replan.format.file.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.event.Closure;
import io.replan.format.Json;
import io.replan.format.file.ShopFile;
import io.replan.format.file.ShopFiles;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Stage;
import io.replan.testing.LiveShop;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.junit.jupiter.api.Test;

class OrderSyncTest {
    private static final String HEADER = "order,operation,machine,duration,due,status\n";
    private static final String B = "B,turn,lathes,2,,\n";

    private final LiveShop live = LiveShop.of("""
            {'timeUnit': 'hour', 'timeZone': 'Europe/Berlin', 'dueTime': '24:00', 'meta': {'site': 7},
             'resources': [{'id': 'crane', 'capacity': 1}],
             'machines': [{'id': 'saw'}, {'id': 'l1', 'group': 'lathes'}, {'id': 'l2', 'group': 'lathes'}], 'orders': [
              {'id': 'A', 'due': '2027-01-05', 'weight': 3, 'operations': [
                {'id': 'saw', 'duration': 1, 'machines': ['saw']},
                {'id': 'turn', 'duration': 2, 'machines': ['lathes'], 'needs': {'crane': 1}}]},
              {'id': 'B', 'operations': [{'id': 'turn', 'duration': 2, 'machines': ['lathes']}]}]}""");

    @Test
    void theSameOrdersChangeNothing() {
        assertThat(sync(HEADER + "A,saw,saw,60 min,2027-01-05,\nA,turn,lathes,2,,\n" + B, "cancel")
                        .path("events"))
                .isEmpty();
    }

    @Test
    void whatTheExportDoesNotKnowStays() {
        live.start(0, "A/saw", "saw").report(0, "operation.pinned", "A/turn", "'machine': 'l2'");
        JsonNode sync = sync(HEADER + "A,turn,lathes,3,2027-01-07,\nC,mill,mill,1,,\n", "keep");
        assertThat(sync.path("changed").toString()).isEqualTo("""
                [{"id":"A","fields":[{"field":"due","before":"2027-01-05T23:00:00Z","after":"2027-01-07T23:00:00Z"},{"field":"operations"}]}]""");
        assertThat(sync.path("new") + " " + sync.path("missing") + " " + sync.path("machines"))
                .isEqualTo("[\"C\"] [\"B\"] [\"mill\"]");
        Order order = live.shop().orders().get("A");
        assertThat(live.shop().orders()).containsOnlyKeys("A", "B", "C");
        assertThat(order.weight()).isEqualByComparingTo("3");
        assertThat(order.operations()).extracting(Operation::id).containsExactly("saw", "turn");
        assertThat(order.operation("turn").needs()).containsOnlyKeys("crane");
        assertThat(order.operation("turn").durations().get("lathes")).isEqualByComparingTo(BigDecimal.valueOf(10_800));
        assertThat(order.progress().of("saw", 1).stage()).isInstanceOf(Stage.Running.class);
        assertThat(order.progress().of("turn", 1).pin().machine()).isEqualTo("l2");
    }

    @Test
    void statusesAreReportedOnceAndClosedOrdersStayClosed() {
        String export = HEADER
                + "A,saw,saw,1,,done\nA,turn,lathes,2,,on hold\nB,turn,lathes,2,,done\nC,saw,saw,1,,done\nC,turn,lathes,1,,\n";
        assertThat(sync(export, "cancel").path("finished").toString()).isEqualTo("[\"B\"]");
        assertThat(live.closed()).containsExactly(Map.entry("B", Closure.FINISHED));
        assertThat(live.shop().orders().get("A").progress().held()).isTrue();
        assertThat(live.shop().orders().get("A").progress().of("saw", 1).stage())
                .isInstanceOf(Stage.Done.class);
        assertThat(live.shop().orders().get("C").operations())
                .extracting(Operation::id)
                .containsExactly("turn");
        assertThat(sync(export, "cancel").path("events")).isEmpty();

        assertThat(sync(HEADER + B + "C,turn,lathes,1,,cancelled\n", "cancel")
                        .path("closed")
                        .toString())
                .isEqualTo("[\"B\"]");
        assertThat(live.closed()).containsEntry("A", Closure.CANCELLED).containsEntry("C", Closure.CANCELLED);
    }

    @Test
    void theVisitThatIsLeftIsNotTakenForTheOneThatIsDone() {
        sync(HEADER + "D,turn,l1,1,,\nD,saw,saw,1,,\nD,turn,l1,5,,\n", "keep");
        live.complete(60, "D/turn");
        assertThat(sync(HEADER + "D,saw,saw,1,,\nD,turn,l1,5,,\n", "keep").path("changed"))
                .isEmpty();
    }

    @Test
    void howAnExportWasReadIsRemembered() {
        Map<String, String> flags = Map.of("date-order", "dmy", "time-unit", "minute");
        JsonNode mapping = Json.object().put("Ref", "order");
        sync(
                "Ref,machine,duration,due\nE,saw,30,01/02/2027\n",
                "keep",
                Habits.of(live.shop().meta(), flags::get, mapping));
        sync("Ref,machine,duration,due\nF,saw,30,02/03/2027\n", "keep");
        Order order = live.shop().orders().get("F");
        assertThat(live.shop().localTime(order.due())).isEqualTo("2027-03-03 00:00");
        assertThat(order.operations().get(0).durations().get("saw")).isEqualByComparingTo("1800");
        assertThat(live.shop().meta()).contains("\"site\":7");
    }

    private JsonNode sync(String table, String missing) {
        return sync(table, missing, Habits.of(live.shop().meta(), flag -> null, null));
    }

    private JsonNode sync(String table, String missing, Habits habits) {
        long now = live.shop().asOf();
        ShopFile file = ShopFiles.readOver(
                Map.of("export.csv", table.getBytes(StandardCharsets.UTF_8)),
                habits.options(flag -> null),
                live.shop());
        JsonNode sync =
                new OrderSync(live.shop(), live.schedule(), now).with(file, habits, missing, live.closed()::get);
        sync.path("events")
                .forEach(event -> live.send(
                        (now - LiveShop.START) / 60, event.path("type").asText(), Json.text(event.path("data"))));
        return sync;
    }
}
