package io.replan.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.replan.cli.Main;
import io.replan.event.ClosedOrders;
import io.replan.format.CloudEvent;
import io.replan.format.CloudEvents;
import io.replan.format.Json;
import io.replan.format.ScheduleJson;
import io.replan.format.ShopJson;
import io.replan.live.Reviser;
import io.replan.live.ShopState;
import io.replan.live.Step;
import io.replan.solver.Planner;
import io.replan.solver.model.Budget;
import io.replan.testing.Story;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuditTest {
    /** Records 1 to 11: e1, revision 1, e2, revision 2, the refused e3, e4, revision 3, e5, revision 4, e6, revision 5. */
    private static final List<String> EXPORT = new ArrayList<>();

    @TempDir
    Path folder;

    @BeforeAll
    static void liveTheStory() {
        Reviser reviser = new Reviser(new Planner());
        ShopState state = null;
        Link head = Link.START;
        for (String text : Story.events("plant")) {
            CloudEvent event = CloudEvents.fromJson(Json.parse(text, 1), 0);
            Step step = reviser.revise(state, List.of(event), ClosedOrders.NONE, policy -> Budget.ofSteps(0));
            SettledEvent settled = new SettledEvent(
                    Instant.EPOCH,
                    "ann",
                    event,
                    utf8(text),
                    step.outcomes().get(0).rejection());
            long revision = state == null ? 1 : state.schedule().revision() + 1;
            head = append(EXPORT, head, text(Records.event(head, "plant", settled, revision)));
            if (step.revised() != null) {
                state = step.revised();
                byte[] opening =
                        Records.revisionOpening(head, "plant", revision, Instant.EPOCH, ShopJson.write(state.shop()));
                head = append(EXPORT, head, text(opening) + text(ScheduleJson.write(state.schedule())));
            }
        }
        EXPORT.add(text(head.endLine()));
    }

    @Test
    void anUntouchedHistoryHolds() throws IOException {
        Audit.Report report = check(file(EXPORT));
        assertThat(List.of(
                        report.applied(),
                        report.rejected(),
                        report.revisions(),
                        report.head().position()))
                .containsExactly(5L, 1L, 5L, 11L);
    }

    @Test
    void aChangedByteIsCaughtOnItsLineWhereverItIs() {
        byte[] whole = file(EXPORT);
        int line = 1;
        for (int at = 0; at < whole.length; at++) {
            // Every byte near a line's ends, where its structure is, and a sample of the rest.
            boolean edge = at < 200 || at > whole.length - 200;
            if (edge || at % 23 == 0 || whole[at] == '\n') {
                byte[] edited = whole.clone();
                edited[at] ^= 1;
                assertThatThrownBy(() -> check(edited), "byte %s", at)
                        .isInstanceOf(BrokenHistoryException.class)
                        .hasMessageStartingWith("Line " + line + ":");
            }
            line += whole[at] == '\n' ? 1 : 0;
        }
    }

    @Test
    void aDroppedLineIsNamed() {
        for (int line = 1; line <= EXPORT.size(); line++) {
            List<String> lines = new ArrayList<>(EXPORT);
            lines.remove(line - 1);
            assertBroken(lines, "Line " + line + ":", "record " + line, "is missing");
        }
    }

    @Test
    void twoSwappedLinesAreNamed() {
        for (int first = 1; first < EXPORT.size() - 1; first++) {
            for (int second : new int[] {first + 1, EXPORT.size() - 1}) {
                List<String> lines = new ArrayList<>(EXPORT);
                Collections.swap(lines, first - 1, second - 1);
                assertBroken(lines, "Line " + first + ": record " + first + " is out of order", "on line " + second);
            }
        }
    }

    @Test
    void aRepeatedOrAddedLineIsNamed() {
        List<String> lines = new ArrayList<>(EXPORT);
        lines.add(3, lines.get(2));
        assertBroken(lines, "Line 4: record 3 is repeated");
        assertBroken(Stream.concat(EXPORT.stream(), Stream.of("{}")).toList(), "Line 13:", "after the end");
    }

    @Test
    void anEditWithItsOwnHashMendedBreaksTheNextLink() {
        List<String> lines = new ArrayList<>(EXPORT);
        lines.set(4, rechained(5, line -> line.replace("ann", "bob")).get(4));
        assertBroken(lines, "Line 6: record 6 does not follow record 5");
    }

    @Test
    void aRewrittenChainStillHasToMakeSense() {
        assertBroken(
                rechained(3, line -> line.replace("\"duration\":45", "\"duration\":40")),
                "Line 4:",
                "do not give the state");
        assertBroken(rechained(3, line -> line.replace("mill", "kiln")), "Line 4:", "cannot be replayed");
        assertBroken(rechained(3, line -> line.replace("\"e2\"", "\"e9\"")), "Line 4:", "causes of revision 2");
        assertBroken(
                rechained(2, line -> line.replace("\"machine\":\"lathe\"", "\"machine\":\"mill\"")),
                "Line 2:",
                "is not valid");
        assertBroken(rechained(5, line -> line.replace("\"shop\":\"plant\"", "\"shop\":\"rigs\"")), "Line 5:", "rigs");
    }

    @Test
    void aRewrittenChainThatMakesSenseLacksTheAnchor() throws IOException {
        String anchor = Json.parse(EXPORT.get(8), 1).path("hash").asText();
        Path honest = Files.write(folder.resolve("honest.jsonl"), file(EXPORT));
        Path forged =
                Files.write(folder.resolve("forged.jsonl"), file(rechained(5, line -> line.replace("ann", "bob"))));
        assertThat(verify(honest, "--anchor", anchor)).startsWith("0 ").contains("contains every anchor");
        assertThat(verify(forged)).startsWith("0 ");
        assertThat(verify(forged, "--anchor", anchor)).startsWith("1 ").contains("does not contain the anchor");
    }

    @Test
    void theCommandReadsFilesAsTheyAreCopiedAround() throws IOException {
        Path zipped = folder.resolve("history.jsonl.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(zipped))) {
            out.write(file(EXPORT));
        }
        Path windows = Files.writeString(folder.resolve("windows.jsonl"), "\uFEFF" + String.join("\r\n\r\n", EXPORT));
        assertThat(List.of(verify(zipped), verify(windows)))
                .allMatch(result ->
                        result.startsWith("0 ") && result.contains("5 events applied, 1 refused, 5 revisions"));
    }

    @Test
    void theCommandExplainsWhatItCannotCheck() throws IOException {
        Path wide =
                Files.writeString(folder.resolve("wide.jsonl"), "\uFEFF" + EXPORT.get(0), StandardCharsets.UTF_16LE);
        assertThat(verify(wide)).startsWith("2 ").contains("UTF-16");
        assertThat(verify(folder.resolve("absent"))).startsWith("2 ").contains("no such file");
        assertThat(verify(Files.writeString(folder.resolve("empty"), "")))
                .startsWith("1 ")
                .contains("cut short");
        assertThat(verify(Files.writeString(folder.resolve("shop.json"), "{}")))
                .startsWith("1 ")
                .contains("no audit export");
    }

    /** The export as a forger would leave it: one line edited, and every hash from there on worked out anew. */
    private static List<String> rechained(int number, UnaryOperator<String> edit) {
        List<String> lines = new ArrayList<>();
        Link head = Link.START;
        for (String line : EXPORT.subList(0, EXPORT.size() - 1)) {
            String hashed = line.substring(0, line.length() - head.closing().length)
                    .replaceFirst("\"previous\":\"\\w+\"", "\"previous\":\"" + head.hash() + "\"");
            head = append(lines, head, head.position() + 1 == number ? edit.apply(hashed) : hashed);
        }
        lines.add(text(head.endLine()));
        return lines;
    }

    private static Link append(List<String> lines, Link head, String hashed) {
        Link link = head.next(utf8(hashed));
        lines.add(hashed + text(link.closing()));
        return link;
    }

    private static void assertBroken(List<String> lines, String... words) {
        assertThatThrownBy(() -> check(file(lines)))
                .isInstanceOf(BrokenHistoryException.class)
                .hasMessageContainingAll(words);
    }

    private static Audit.Report check(byte[] export) throws IOException {
        return Audit.check(new ByteArrayInputStream(export), Set.of(), revision -> {});
    }

    /** The exit code, and all that was printed. */
    private static String verify(Path file, String... flags) {
        StringWriter printed = new StringWriter();
        PrintWriter out = new PrintWriter(printed);
        String[] arguments = Stream.concat(Stream.of("verify", file.toString()), Stream.of(flags))
                .toArray(String[]::new);
        return Main.run(out, out, arguments) + " " + printed;
    }

    private static byte[] file(List<String> lines) {
        return utf8(String.join("\n", lines) + "\n");
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    private static String text(byte[] bytes) {
        return new String(bytes, StandardCharsets.UTF_8);
    }
}
