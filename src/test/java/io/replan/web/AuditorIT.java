package io.replan.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.cli.Main;
import io.replan.testing.TopicReader;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An auditor's questions, by route and by command. */
class AuditorIT {
    private static Api api;

    @BeforeAll
    static void liveTheStory() {
        api = Api.withStory("audited");
    }

    @Test
    void eachRevisionComesBackAsItWasPublished() {
        api.service().awaitRevision(api.shop(), 5);
        for (TopicReader.Message published : api.service().schedules(api.shop())) {
            assertThat(api.text("/revisions/" + published.json().path("revision"))
                            .getBytes(StandardCharsets.UTF_8))
                    .isEqualTo(published.value());
        }
    }

    @Test
    void whatWasThePlanAndTheStateThen() {
        for (JsonNode revision : api.get("/revisions").path("revisions")) {
            assertThat(api.get("/schedule?at=" + revision.path("publishedAt").asText())
                            .path("revision"))
                    .isEqualTo(revision.path("revision"));
        }
        assertThat(api.get("/schedule?asOf=2027-01-04T07:30").path("revision").asInt())
                .isEqualTo(3);
        assertThat(api.get("/schedule?asOf=2027-01-04T07:05:00+01:00")
                        .path("revision")
                        .asInt())
                .isEqualTo(2);
        assertThat(api.get("?revision=1").path("orders")).hasSize(1);
        assertThat(api.error("/schedule?at=2001-01-01", 404)).contains("no schedule yet");
        assertThat(audit("plan", "--as-of", "2027-01-04 07:30"))
                .startsWith("0 Revision 3")
                .contains("lathe");
        assertThat(audit("state", "--revision", "1")).isEqualTo("0 " + api.text("?revision=1") + "\n");
        assertThat(audit("plan", "--at", "Tuesday")).startsWith("2 ").contains("\"Tuesday\"");
    }

    @Test
    void pagesCoverEverythingOnceInEitherDirection() {
        assertThat(walk("/revisions?limit=2", "revisions", "revision")).containsExactly(1, 2, 3, 4, 5);
        assertThat(walk("/revisions?limit=2&sort=newest&before=5", "revisions", "revision"))
                .containsExactly(4, 3, 2, 1);
        assertThat(walk("/events?limit=2&outcome=applied", "events", "position"))
                .containsExactly(1, 3, 6, 8, 10);
        assertThat(walk("/events?limit=1&order=A&sort=newest", "events", "position"))
                .containsExactly(8, 6);
        assertThat(audit("revisions"))
                .contains("Revision 5, as of 2027-01-04 08:15:00", "cause: machine.down lathe (Spindel überhitzt)");
    }

    @Test
    void whatChangedAndWhichEventsCausedIt() {
        JsonNode diff = api.get("/diff?from=1&to=3");
        assertThat(diff.path("causes").findValuesAsText("id")).containsExactly("e2", "e4");
        assertThat(diff.at("/added/0/order").asText()).isEqualTo("=B");
        assertThat(diff.at("/shifted/0").findValuesAsText("start"))
                .containsExactly("2027-01-04T06:00:00Z", "2027-01-04T06:10:00Z");
        assertThat(api.get("/diff?from=3&to=1").at("/removed/0/order").asText()).isEqualTo("=B");
        assertThat(api.get("/diff").path("causes").findValuesAsText("id")).containsExactly("e6");
        assertThat(audit("diff", "--from", "1", "--to", "3"))
                .contains("added =B/cut: mill 2027-01-04 13:00:00", "cause: order.arrived =B");
    }

    @Test
    void everyTimeAnOrderMovedAndWhy() {
        assertThat(walk("/moves?order=A&limit=2", "moves", "revision")).containsExactly(1, 3, 4);
        JsonNode last = api.get("/moves?order=A&sort=newest").at("/moves/0");
        assertThat(last.path("end").toString())
                .isEqualTo("{\"before\":\"2027-01-04T07:40:00Z\",\"after\":\"2027-01-04T07:45:00Z\"}");
        assertThat(last.at("/causes/0/type").asText()).isEqualTo("operation.completed");
        // As Java hashes text, this id is the same as "=B".
        api.error("/moves?order=%3Ca", 404);
        assertThat(audit("moves", "--order", "=B")).containsOnlyOnce("Revision");
    }

    @Test
    void plannedAgainstActual() {
        JsonNode turn = api.get("/actuals?order=A").at("/tasks/0");
        assertThat(List.of(
                        turn.path("startDelay").asInt(), turn.path("endDelay").asInt()))
                .containsExactly(10, 15);
        assertThat(api.get("/actuals?revision=3").at("/tasks/0/endDelay").asInt())
                .isEqualTo(5);
        assertThat(api.get("/actuals?order=%3DB").path("revision").asInt()).isEqualTo(2);
        assertThat(audit("actuals")).contains("ended 15 minutes late", "nothing reported");
    }

    @Test
    void whichEventsWereRefusedAndWhy() {
        JsonNode refused = api.get("/events?outcome=rejected").path("events");
        assertThat(refused).hasSize(1);
        assertThat(refused.at("/0/reason").asText()).contains("\"lath\"");
        assertThat(audit("refused")).contains("machine.down lath", "posted by local", "\"lathe\"");
    }

    @Test
    void theExportHoldsAndContainsWhatAConsumerWasGiven(@TempDir Path folder) {
        String file = folder.resolve("history.jsonl.gz").toString();
        String anchor =
                api.service().awaitRevision(api.shop(), 4).at("/chain/hash").asText();
        assertThat(audit("export", "--output", file)).isEqualTo("0 ");
        assertThat(replan(Stream.of("verify", file, "--anchor", anchor)))
                .startsWith("0 ")
                .contains("5 events applied, 1 refused, 5 revisions");
        assertThat(audit("export", "--output", folder.resolve("absent/history").toString()))
                .startsWith("1 ")
                .contains("Check the service, the folder");
    }

    private static List<Integer> walk(String first, String list, String field) {
        List<Integer> seen = new ArrayList<>();
        for (String next = first; !next.isEmpty(); ) {
            JsonNode page = api.get(next);
            page.path(list).forEach(entry -> seen.add(entry.path(field).asInt()));
            next = page.path("next").asText();
        }
        return seen;
    }

    private static String audit(String question, String... flags) {
        return replan(Stream.concat(
                Stream.of(
                        "audit",
                        question,
                        api.shop(),
                        "--url",
                        api.service().uri("/").toString()),
                Stream.of(flags)));
    }

    /** The exit code, and all that was printed. */
    private static String replan(Stream<String> arguments) {
        StringWriter printed = new StringWriter();
        PrintWriter out = new PrintWriter(printed);
        return Main.run(out, out, arguments.toArray(String[]::new)) + " " + printed;
    }
}
