package io.replan.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Mouse;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.BoundingBox;
import io.replan.testing.Board;
import io.replan.testing.Outcome;
import io.replan.testing.RunningService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A planner's two days in Chromium. The shop starts now and keeps up with the time, as an uploaded one does. */
class TwoDaysIT {
    private static final ZoneId ZONE = ZoneId.of("Asia/Tokyo");
    private static final String HEADER = "Ref;Stage;Cell;Std;Ship by;Qty;Part\n";
    private static final List<String> MACHINES = List.of("saw", "lathe-1", "lathe-2");

    /** The chart's layout, in pixels, with so few machines. */
    private static final int LABELS = 140;

    private static final int AXIS = 44;
    private static final int ROW = 60;

    private final Api api = new Api(RunningService.shared(), "two-days");
    private final Instant began = Instant.now().truncatedTo(ChronoUnit.HOURS);
    private final LocalDate due = LocalDate.now(ZONE).plusDays(3);
    private Page page;

    @TempDir
    Path folder;

    @Test
    void pinsProgressAndHistorySurviveTheNextExport() throws IOException {
        try (Board board = new Board()) {
            page = board.open(api.service().uri("/#upload"), ZONE);
            uploadAndMatchColumns();
            page.navigate(page.url() + "&window=" + began + "/" + began.plus(Duration.ofDays(1)));
            page.locator("canvas[data-tasks='4']").waitFor();
            JsonNode pin = dragC();
            startAndReport();
            bookMaintenanceAndUndoIt();
            promiseADate();
            moveByKeyboard();
            JsonNode progress = order("A").path("progress");
            String history = api.text("/audit");

            uploadTheNextExport();
            assertThat(order("C").at("/progress/tasks/0/pin")).isEqualTo(pin);
            assertThat(order("A").at("/progress/tasks")).isEqualTo(progress.path("tasks"));
            assertThat(order("A").path("due").asText()).isEqualTo(endOf(due.plusDays(1)));
            assertThat(api.get("")
                            .path("orders")
                            .valueStream()
                            .map(order -> order.path("id").asText()))
                    .containsExactlyInAnyOrder("A", "C", "D", "RUSH");
            String export = api.text("/audit");
            assertThat(export)
                    .startsWith(history.substring(0, history.stripTrailing().lastIndexOf('\n')));
            Outcome.ofReplan("verify", Files.writeString(folder.resolve("history.jsonl"), export))
                    .result();
            findTheFinishedOrder();
        }
    }

    private void uploadAndMatchColumns() throws IOException {
        choose("two-days.csv", """
                A;saw;saw;2;%1$s;10;Shaft
                A;turn;lathe-1|lathe-2;3;%1$s;10;Shaft
                B;saw;saw;1,5;%1$s;5;Bush
                C;turn;lathe-1|lathe-2;4;%1$s;8;Hub
                """.formatted(due));
        page.getByText("Which column is which?").waitFor();
        page.getByLabel("Column for Ref").selectOption("order");
        page.getByLabel("Column for Stage").selectOption("operation");
        page.getByLabel("Column for Cell").selectOption("machine");
        page.getByLabel("Unit of Std").selectOption("h");
        press("Read with these columns");
        page.locator(".first-rows td").getByText("1 h 30 min").waitFor();
        assertThat(page.getByLabel("Time zone").inputValue()).isEqualTo(ZONE.getId());
        press("Create the shop");
        page.locator(".status.live").waitFor();
        assertThat(order("A").path("due").asText()).isEqualTo(endOf(due));
    }

    private JsonNode dragC() {
        JsonNode task = task("C", "turn");
        int row = MACHINES.indexOf(task.path("machine").asText());
        Instant middle = Instant.parse(task.path("start").asText()).plus(Duration.ofHours(2));
        BoundingBox chart = page.locator("canvas").boundingBox();
        double pixelsAnHour = (chart.width - LABELS) / 24;
        double x = chart.x
                + LABELS
                + pixelsAnHour * Duration.between(began, middle).toMinutes() / 60;
        page.mouse().move(x, chart.y + AXIS + ROW * (row + 0.5));
        page.mouse().down();
        page.mouse()
                .move(
                        x + 9 * pixelsAnHour,
                        chart.y + AXIS + ROW * (3 - row + 0.5),
                        new Mouse.MoveOptions().setSteps(5));
        page.mouse().up();
        page.locator(".banner").getByText("Would end later: C (+").waitFor();
        send();
        JsonNode pin = order("C").at("/progress/tasks/0/pin");
        assertThat(pin.path("machine").asText()).isEqualTo(MACHINES.get(3 - row));
        assertThat(Instant.parse(pin.path("start").asText()))
                .isBetween(middle.plus(Duration.ofMinutes(405)), middle.plus(Duration.ofMinutes(435)));
        return pin;
    }

    private void startAndReport() {
        find("Shaft saw");
        press("Start…");
        previewAndSend();
        find("Shaft saw");
        press("Progress…");
        page.getByLabel("Good pieces so far").fill("4");
        previewAndSend();
        assertThat(order("A").at("/progress/tasks/0").toString()).contains("running", "\"good\":4");
        page.getByLabel("Search").fill("");
    }

    private void bookMaintenanceAndUndoIt() {
        more("Maintenance…");
        page.getByLabel("From").fill(due + "T06:00");
        page.getByLabel("Until").fill(due + "T14:00");
        previewAndSend();
        page.getByText("Booked downtime (1)").waitFor();
        assertThat(Instant.parse(api.get("").path("asOf").asText()))
                .isBefore(Instant.now().plusSeconds(1));
        press("Undo");
        send();
        assertThat(api.get("").at("/machines/0").has("downtime")).isFalse();
    }

    private void promiseADate() {
        press("Rush order…");
        Locator form = page.locator("dialog");
        form.locator("input").first().fill("RUSH");
        form.getByLabel("Quantity").fill("20");
        press("Find dates to promise");
        form.locator(".offer").first().click();
        previewAndSend();
        JsonNode rush = order("RUSH");
        assertThat(rush.path("operations").findValuesAsText("duration")).containsExactly("240", "360");
        assertThat(Instant.parse(rush.path("due").asText())).isAfter(began.plus(Duration.ofHours(10)));
    }

    private void moveByKeyboard() {
        find("Shaft turn RUSH");
        String before = task("RUSH", "turn").path("machine").asText();
        for (String key : List.of("m", before.equals("lathe-1") ? "ArrowDown" : "ArrowUp", "Enter")) {
            page.locator("canvas").press(key);
        }
        send();
        assertThat(order("RUSH").at("/progress/tasks/0/pin/machine").asText())
                .startsWith("lathe")
                .isNotEqualTo(before);
    }

    /** The export has dropped the operation that has begun, and the order B. */
    private void uploadTheNextExport() throws IOException {
        more("Upload an export…");
        choose("tuesday.csv", """
                A;turn;lathe-1|lathe-2;3;%2$s;10;Shaft
                C;turn;lathe-1|lathe-2;4;%1$s;8;Hub
                D;saw;saw;1;%2$s;2;Pin
                RUSH;saw;saw;4;;20;Shaft
                RUSH;turn;lathe-1|lathe-2;6;;20;Shaft
                """.formatted(due, due.plusDays(1)));
        page.getByText("Missing (1)").waitFor();
        assertThat(page.locator(".sync").textContent()).contains("New (1)D", "Changed (1)A: due");
        page.getByLabel("Missing orders").selectOption("complete");
        page.getByText("Would leave the plan as finished or cancelled: B").waitFor();
        press("Update the shop");
        page.locator(".status.live").waitFor();
    }

    private void findTheFinishedOrder() {
        page.getByLabel("Orders shown").selectOption("closed");
        page.locator(".closed").getByText("✓ Finished").waitFor();
        page.getByText("Its last plan").click();
        page.getByText("History: revision").waitFor();
        page.reload();
        page.locator("aside").getByText("Bush").waitFor();
        page.getByText("History: revision").waitFor();
    }

    private void choose(String name, String rows) throws IOException {
        page.getByLabel("Files").setInputFiles(Files.writeString(folder.resolve(name), HEADER + rows));
        press("Preview");
    }

    private void find(String words) {
        page.getByLabel("Search").fill(words);
        page.getByLabel("Search").press("Enter");
    }

    private void press(String button) {
        page.locator("button:text-is('" + button + "')").click();
    }

    private void more(String item) {
        page.locator(".menu summary").click();
        page.locator(".menu").getByText(item).click();
    }

    private void previewAndSend() {
        press("Preview");
        send();
    }

    /** Until the board shows the revision that has it. */
    private void send() {
        press("Send");
        String revision = page.locator(".toast.sent strong").textContent().replaceAll(".*revision (\\d+)\\.", "$1");
        await().atMost(RunningService.PATIENCE)
                .pollInSameThread()
                .until(() -> Long.parseLong(page.locator(".plan").getAttribute("data-revision"))
                        >= Long.parseLong(revision));
    }

    private static String endOf(LocalDate day) {
        return day.plusDays(1).atStartOfDay(ZONE).toInstant().toString();
    }

    private JsonNode order(String id) {
        return api.get("")
                .path("orders")
                .valueStream()
                .filter(order -> order.path("id").asText().equals(id))
                .findFirst()
                .orElseThrow();
    }

    private JsonNode task(String order, String operation) {
        return api.get("/schedule")
                .path("tasks")
                .valueStream()
                .filter(task -> task.path("order").asText().equals(order)
                        && task.path("operation").asText().equals(operation))
                .findFirst()
                .orElseThrow();
    }
}
