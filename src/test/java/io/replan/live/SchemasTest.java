package io.replan.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.CloudEvent;
import io.replan.format.CloudEvents;
import io.replan.format.Json;
import io.replan.format.ScheduleJson;
import io.replan.format.ShopJson;
import io.replan.testing.LiveShop;
import io.replan.testing.Schemas;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemasTest {
    private static final int TURNS = 80;

    @Test
    void everyAppliedEventStateAndScheduleFitsItsSchema() throws IOException {
        Set<String> types = new HashSet<>();
        for (int seed = 1; seed <= 14; seed++) {
            DisobedientFloor floor = new DisobedientFloor(seed);
            PlantFloor plant = seed > 8 ? new PlantFloor(seed) : null;
            LiveShop shop = new LiveShop(5);
            CloudEvent event = shop.event(0, "shop.defined", plant == null ? floor.shop() : plant.shop());
            for (int turn = 0; turn <= TURNS; turn++) {
                if (shop.take(List.of(event)).revised() != null) {
                    types.add(event.type());
                    assertThat(Schemas.faults("event.json", CloudEvents.toJson(event)))
                            .as(event::toString)
                            .isEmpty();
                    Schemas.assertDescribes("shop.json", Json.parse(ShopJson.write(shop.shop())));
                    Schemas.assertDescribes("schedule.json", Json.parse(ScheduleJson.write(shop.schedule())));
                }
                if (turn == TURNS) {
                    break;
                }
                DisobedientFloor.Happening next = plant == null ? floor.next(shop.state()) : plant.next(shop.state());
                event = turn + 1 == TURNS
                        ? shop.event(next.minute(), "shop.closed", "{}")
                        : shop.event(next.minute(), next.type(), next.data());
            }
        }
        JsonNode schema = Json.parse(Files.readAllBytes(Path.of("schemas", "event.json")));
        assertThat(schema.path("$defs").properties())
                .extracting(Map.Entry::getKey)
                .containsExactlyInAnyOrderElementsOf(types);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            machine.down         | {'machine': 'saw', 'untill': 5}
            order.arrived        | {'id': 'A'}
            order.arrived        | {'id': 'A', 'operations': [{'id': 'cut', 'duration': -1}]}
            operation.progressed | {'order': 'A', 'operation': 'cut'}
            machine.broke        | {}
            """)
    void whatTheSchemaRefusesIsRefusedLive(String type, String data) {
        LiveShop shop = LiveShop.of("{'machines': [{'id': 'saw'}]}");
        assertThat(Schemas.faults("event.json", CloudEvents.toJson(shop.event(0, type, data))))
                .isNotEmpty();
        assertThat(shop.refusal(0, type, data)).isNotBlank();
    }
}
