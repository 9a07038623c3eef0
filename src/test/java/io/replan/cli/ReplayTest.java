package io.replan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.Json;
import io.replan.testing.Outcome;
import io.replan.testing.Story;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ReplayTest {
    private static final String DEFINED =
            Story.event("pipe", "1", "shop.defined", "06:00", "{\"policy\": {\"waitForOrders\": 30}}");
    private static final String HELD = Story.event("pipe", "2", "order.held", "06:01", "{\"id\": \"Ä\"}");
    private static final String ARRIVED = Story.event(
            "pipe",
            "3",
            "order.arrived",
            "06:02",
            "{\"id\": \"Ä\", \"operations\": [{\"id\": \"x\", \"duration\": 5}]}");

    @Test
    @Timeout(180)
    void aSimulatorGetsEachAnswerBeforeItWritesTheNextLine() throws IOException, InterruptedException {
        Process replay = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "replay",
                        "-",
                        "--json",
                        "--steps",
                        "1")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try (BufferedReader answers = replay.inputReader(StandardCharsets.UTF_8)) {
            List<JsonNode> lines = new ArrayList<>();
            for (String line : List.of(DEFINED + "\r\n", HELD + "\n\n", "{oops\n", ARRIVED + "\r")) {
                replay.getOutputStream().write(line.getBytes(StandardCharsets.UTF_8));
                replay.getOutputStream().flush();
                lines.add(Json.parse(answers.readLine(), 1));
            }
            replay.getOutputStream().close();

            assertThat(lines.get(1).at("/waiting/until").asText()).isEqualTo("2027-01-04T06:31:00Z");
            assertThat(lines.get(2).at("/rejected/place").asText()).isEqualTo("line 4");
            assertThat(lines.get(3).at("/blocked/0/reason").asText()).isEqualTo("order Ä is on hold");
            assertThat(replay.waitFor()).isZero();
        } finally {
            replay.destroyForcibly();
        }
    }

    @Test
    void theMachineShopsStoryHasAMissedScanAndARetraction() {
        List<JsonNode> plans = Outcome.ofReplan("replay", "examples/machine-shop.jsonl", "--json", "--steps", "1")
                .result()
                .lines()
                .map(line -> Json.parse(line, 1))
                .toList();

        assertThat(plans).noneMatch(plan -> plan.has("rejected"));
        assertThat(plans).anyMatch(plan -> !plan.findValues("inferred").isEmpty());
        assertThat(plans).anyMatch(plan -> plan.path("warnings").toString().contains("is open again"));
    }
}
