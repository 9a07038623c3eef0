package io.replan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.format.Json;
import io.replan.testing.Outcome;
import io.replan.testing.Story;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
    @TempDir
    Path folder;

    @Test
    void solvePrintsOneScheduleALine() {
        String out = Outcome.ofReplan(
                        "solve",
                        "src/test/resources/papers/rigs.json",
                        "examples/templates/orders.csv",
                        "--steps",
                        500,
                        "--json")
                .result();
        assertThat(out.lines()
                        .map(line -> Json.parse(line, 1).at("/objective/value").asInt()))
                .containsExactly(11, 285);
    }

    @Test
    void aBadFileExitsWithTwoAndPrintsNoResult() throws IOException {
        Path file = Files.writeString(folder.resolve("shop.json"), "{\"machnes\": []}");
        Outcome outcome = Outcome.ofReplan("solve", "examples/machine-shop.json", file, folder.resolve("absent.json"));
        assertThat(outcome.exit()).isEqualTo(2);
        assertThat(outcome.out()).isEmpty();
        assertThat(outcome.err())
                .contains("machnes", "Did you mean \"machines\"", "absent.json: There is no such file")
                .doesNotContain("\tat ");
    }

    @Test
    void usersTextStaysTextInEveryOutput() throws IOException {
        Path file = Files.writeString(
                folder.resolve("orders.csv"), "order,machine,duration\n=1+1,saw,5\n</script><b>,saw,5\n");
        Outcome.ofReplan(
                        "solve",
                        file,
                        "--steps",
                        50,
                        "-o",
                        folder.resolve("plan.xlsx"),
                        "-o",
                        folder.resolve("plan.csv"),
                        "-o",
                        folder.resolve("plan.html"))
                .result();
        assertThat(folder.resolve("plan.csv")).content().contains("'=1+1");
        assertThat(folder.resolve("plan.html")).content().contains("=1+1").doesNotContain("</script><b>");
        try (ReadableWorkbook book =
                new ReadableWorkbook(folder.resolve("plan.xlsx").toFile())) {
            assertThat(book.getFirstSheet().read())
                    .map(row -> row.getCell(0))
                    .filteredOn(cell -> cell.getText().equals("=1+1"))
                    .map(Cell::getType)
                    .containsExactly(CellType.STRING);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2 2/0 3 1 2/1 4 0 1             | 6
            2 2 1.5/1 2 1 3 2 4/2 1 1 2 1 2 5 | 7
            """)
    void solveRecognisesJobShopInstances(String lines, int optimum) throws IOException {
        Path file = Files.writeString(folder.resolve("instance.txt"), lines.replace('/', '\n'));
        assertThat(Json.parse(
                                Outcome.ofReplan("solve", file, "--steps", 200, "--json")
                                        .result(),
                                1)
                        .at("/objective/value")
                        .asInt())
                .isEqualTo(optimum);
    }

    @Test
    void solveReadsAPsplibProject() throws IOException {
        Path file = Files.writeString(folder.resolve("project.sm"), """
                ************************************************************************
                jobs (incl. supersource/sink ):  4
                RESOURCES
                  - renewable                 :  1   R
                ************************************************************************
                PRECEDENCE RELATIONS:
                jobnr.    #modes  #successors   successors
                   1        1          2           2   3
                   2        1          1           4
                   3        1          1           4
                   4        1          0
                ************************************************************************
                REQUESTS/DURATIONS:
                jobnr. mode duration  R 1
                ------------------------------------------------------------------------
                  1      1     0       0
                  2      1     3       2
                  3      1     4       2
                  4      1     0       0
                ************************************************************************
                RESOURCEAVAILABILITIES:
                  R 1
                    3
                ************************************************************************
                """);
        assertThat(Outcome.ofReplan("solve", file, "--steps", 200, "--json").result())
                .contains("\"value\":7,");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE"})
    void replayGivesALineForEachEventWhateverTheFileLooksLike(String encoding) throws IOException {
        List<String> events = new ArrayList<>(Story.events("story"));
        events.add(2, "{not json");
        Path file = Files.write(
                folder.resolve("events.jsonl"), ("\uFEFF" + String.join("\r\n\r\n", events)).getBytes(encoding));
        String out = Outcome.ofReplan("replay", file, "--steps", 50, "--json").result();
        assertThat(out.lines()
                        .map(line -> Json.parse(line, 1))
                        .map(line ->
                                line.has("rejected") ? 0 : line.path("revision").asInt()))
                .containsExactly(1, 2, 0, 0, 3, 4, 5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"demo", "serve", "solve", "replay", "send", "watch", "audit", "verify"})
    void everyCommandHasHelpWithAnExample(String command) {
        assertThat(Outcome.ofReplan(command, "--help").result()).contains("Usage: replan " + command, "Example");
    }
}
