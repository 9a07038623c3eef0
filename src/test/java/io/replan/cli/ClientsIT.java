package io.replan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.replan.format.Json;
import io.replan.testing.Outcome;
import io.replan.testing.Program;
import io.replan.testing.RunningService;
import io.replan.testing.Schemas;
import io.replan.testing.Story;
import io.replan.testing.Workbooks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ways in that an integrator has, against a running service. */
class ClientsIT {
    private final RunningService service = RunningService.shared();

    @TempDir
    Path folder;

    @Test
    void sendDefinesAShopFromAWorkbookAndWatchFollowsIt() {
        Outcome.ofReplan("send", Workbooks.TEMPLATE, "--shop", "sent", "--url", service.uri(""))
                .result();
        assertThat(service.awaitRevision("sent", 1).path("tasks")).hasSize(10);
        try (Program watch = new Program(
                folder.resolve("watch.txt"),
                RunningService.QUICK_START,
                "watch",
                "sent",
                "--json",
                "--url",
                service.uri("").toString())) {
            await().atMost(RunningService.PATIENCE).until(() -> watch.output().contains("\"revision\":"));
            // The template keeps up with the wall clock, so the event happens as it arrives.
            service.post("/api/shops/sent/events", """
                    {"source": "test", "id": "down", "type": "machine.down", "data": {"machine": "saw-1"}}""");
            await().atMost(RunningService.PATIENCE).until(() -> watch.output().contains("saw-1 is down"));
        }
    }

    @Test
    void sendFindsTheOutcomeOfAnEventHoweverItIsSpelt() throws IOException {
        String tick =
                "{\"specversion\": \"1.0\", \"source\": \"spelt\", \"id\": \"t\", \"type\": \"clock.ticked\", \"subject\": \"spelt\", \"time\": \"2027-01-04T08:00:00.0+01:00\", \"data\": null}";
        Path file = Files.write(
                folder.resolve("events.jsonl"),
                List.of(Story.events("spelt").get(0).replace(":60", ":6.0E1"), tick));
        assertThat(Outcome.ofReplan("send", file, "--url", service.uri("")).result())
                .hasLineCount(2)
                .contains("clock.ticked: revision");
    }

    @Test
    void theExampleClientMakesTheRoundTrip() throws IOException {
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        String out = Outcome.of(
                        Map.of(),
                        java,
                        "-cp",
                        "target/quarkus-app/lib/main/*",
                        "examples/KafkaClient.java",
                        service.kafka().get("bootstrap.servers"))
                .result();
        assertThat(Json.parse(out, 1).at("/objective/value").asInt()).isEqualTo(30);
    }

    @Test
    void whatIsPublishedIsWhatAsyncApiDescribes() throws IOException {
        Story.events("described").forEach(service::send);
        service.awaitScheduleAfter("described", "e6");
        await().atMost(RunningService.PATIENCE)
                .until(() -> !service.rejections("described").isEmpty());
        JsonNode channels = new YAMLMapper()
                .readTree(service.get("/schemas/asyncapi.yaml").body())
                .path("channels");
        assertThat(channels.findValuesAsText("address"))
                .containsExactly(
                        service.topics().events(),
                        service.topics().schedules(),
                        service.topics().rejected());
        Map.of(
                        "/schedules/messages/revised",
                        service.schedules("described"),
                        "/rejected/messages/rejected",
                        service.rejections("described"))
                .forEach((path, messages) -> messages.forEach(message -> {
                    ObjectNode headers = Json.object();
                    message.headers().forEach(headers::put);
                    assertThat(Schemas.faults("asyncapi.yaml#/channels" + path + "/headers", headers))
                            .isEmpty();
                    Schemas.assertDescribes(channels.at(path + "/payload/$ref").asText(), message.json());
                }));
    }
}
