package io.replan.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Page;
import io.replan.testing.Board;
import io.replan.testing.Outcome;
import io.replan.testing.RunningService;
import io.replan.testing.Story;
import io.replan.testing.Workbooks;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BoardIT {
    private static Board board;

    private final RunningService service = RunningService.shared();

    @TempDir
    Path folder;

    @BeforeAll
    static void start() {
        board = new Board();
    }

    @AfterAll
    static void stop() {
        Optional.ofNullable(board).ifPresent(Board::close);
    }

    @Test
    void followsNewRevisionsAndGoesBackThroughTheHistory() {
        Page page = open("board-live");
        service.send(Story.events("board-live").get(1));
        awaitTasks(page, 3);

        page.getByLabel("History").press("Home");
        page.getByText("History: revision 1").waitFor();
        awaitTasks(page, 2);
        page.getByText("Back to live").click();
        awaitTasks(page, 3);
        assertThat(page.locator(".status").textContent()).contains("Live");
    }

    @Test
    void aBreakdownIsPreviewedAndOnlyThenSent() {
        Page page = open("board-preview");
        page.getByText("Breakdown…").click();
        page.locator("dialog").getByLabel("Expected back").fill("2027-01-04T10:00");
        page.locator("dialog button:text-is('Preview')").click();
        page.locator(".banner").getByText("Would become late: A").waitFor();
        assertThat(service.schedules("board-preview")).hasSize(1);

        page.locator("button:text-is('Send')").click();
        page.getByText("It is in revision 2").waitFor();
        assertThat(service.awaitRevision("board-preview", 2)
                        .at("/objective/value")
                        .asInt())
                .isEqualTo(150);
    }

    @Test
    void aPreviewTellsFirstOfBlockedWorkAndOfAJumpOfTheClockWhichCanBeUndone() {
        Page page = open("board-jump");
        page.getByText("Breakdown…").click();
        page.locator("dialog").getByLabel("Happened at").fill("2027-01-07T07:00");
        page.locator("dialog button:text-is('Preview')").click();
        page.locator(".banner .grave").first().waitFor();
        assertThat(page.locator(".banner .grave").allTextContents())
                .containsExactly(
                        "Would be blocked: A.", "The shop’s clock would jump ahead by 3 d, to Thu 7 Jan 2027 07:00.");
        assertThat(page.locator(".figures").textContent()).contains("All work that is left is blocked");
        page.locator("button:text-is('Send')").click();
        page.getByText("It is in revision 2").waitFor();
        page.locator(".menu summary").click();
        page.getByText("Undo…").click();
        page.locator("dialog button:text-is('Preview')").click();
        page.locator("button:text-is('Send')").click();
        JsonNode undone = service.awaitRevision("board-jump", 3);
        assertThat(undone.path("blocked")).isEmpty();
        assertThat(Instant.parse(undone.path("asOf").asText())).isBefore("2027-01-07T06:00:00Z");
    }

    @Test
    void ordersAreEditedOvertimeIsAddedAndRunningWorkLeavesItsMachine() {
        Page page = open("board-forms");
        page.locator("button:text-is('Orders')").click();
        page.locator(".orders button:text-is('A')").click();
        page.getByText("Edit…").click();
        page.locator("dialog").getByLabel("Weight").fill("4");
        assertThat(send(page, "board-forms", 2).at("/orders/0/weight").asInt()).isEqualTo(4);

        page.locator(".menu summary").click();
        page.getByText("Overtime…").click();
        page.locator("dialog").getByLabel("From").fill("2027-01-04T19:00");
        page.locator("dialog").getByLabel("Until").fill("2027-01-04T21:00");
        assertThat(send(page, "board-forms", 3).at("/calendars/0/open/0/until").asText())
                .isEqualTo("2027-01-04T20:00:00Z");

        service.send(Story.events("board-forms").get(3));
        page.locator(".orders").getByText("Running").waitFor();
        page.locator(".orders button:text-is('A')").click();
        page.locator(".route button:text-is('turn')").click();
        page.getByText("Interrupt…").click();
        page.locator("dialog").getByLabel("Time left").fill("15");
        assertThat(send(page, "board-forms", 5).at("/orders/0/progress/tasks/0").toString())
                .contains("shareLeft")
                .doesNotContain("running");
    }

    /** Previews and sends the open form, and gives the shop's state. */
    private JsonNode send(Page page, String shop, int revision) {
        page.locator("dialog button:text-is('Preview')").click();
        page.locator("button:text-is('Send')").click();
        page.getByText("It is in revision " + revision).waitFor();
        page.locator(".plan[data-revision='" + revision + "']").waitFor();
        return new Api(service, shop).get("");
    }

    @Test
    void anOrderNamedWithHtmlStaysText() {
        Page page = open("board-text");
        String name = "<img src=x onerror=window.hit=1>";
        service.send(Story.events("board-text").get(1).replace("=B", name));
        awaitTasks(page, 3);
        page.keyboard().press("/");
        page.keyboard().type("onerror\n");
        page.locator("aside").getByText(name).first().waitFor();
        page.getByText("Dispatch lists").click();
        page.locator("td").getByText(name).waitFor();
        assertThat(page.locator("img, h1 b").count()).isZero();
        assertThat(page.locator("h1").textContent()).isEqualTo("Turning <b>shop</b>");
    }

    @Test
    void aWorkbookIsUploadedPreviewedAndDefined() {
        Page page = board.open(service.uri("/#upload"));
        page.getByLabel("Files").setInputFiles(Workbooks.TEMPLATE);
        page.getByLabel("Shop id").fill("board-upload");
        page.locator("button:text-is('Preview')").click();
        awaitTasks(page, 10);
        page.getByText("Create the shop").click();
        assertThat(service.awaitRevision("board-upload", 1).path("orders")).hasSize(4);
    }

    @Test
    void theGanttPageNeedsNoService() {
        Path file = folder.resolve("plan.html");
        Outcome.ofReplan("solve", Workbooks.TEMPLATE, "--steps", 100, "-o", file)
                .result();
        Page page = board.open(file.toUri());
        awaitTasks(page, 10);
        assertThat(page.evaluate(
                        "performance.getEntriesByType('resource').filter(one => /^http/.test(one.name)).length"))
                .isEqualTo(0);
    }

    @Test
    void aTokenSignsInAndAStoppedServiceShowsAsDisconnected() {
        Page page;
        try (RunningService guarded =
                RunningService.start(Map.of("REPLAN_ACCESS_TOKENS", "rita:secret-of-the-reader:read"))) {
            guarded.send(Story.events("guarded").get(0));
            guarded.awaitRevision("guarded", 1);
            page = board.open(guarded.uri("/#shop=guarded"));
            page.getByLabel("Access token").fill("a-token-that-is-wrong");
            page.keyboard().press("Enter");
            page.getByText("That token is not known").waitFor();
            page.getByLabel("Access token").fill("secret-of-the-reader");
            page.keyboard().press("Enter");
            awaitTasks(page, 2);
            assertThat(page.getByText("Breakdown…").count())
                    .as("actions for a reader")
                    .isZero();
        }
        page.getByText("this plan may be out of date").waitFor();
    }

    private Page open(String shop) {
        service.send(Story.events(shop).get(0));
        service.awaitRevision(shop, 1);
        Page page = board.open(service.uri("/"));
        // The forms offer the present where it is soon after the shop's clock.
        page.clock().setFixedTime("2027-01-01T00:00:00Z");
        page.locator("a[data-key='" + shop + "']").click();
        awaitTasks(page, 2);
        return page;
    }

    private static void awaitTasks(Page page, int count) {
        page.locator("canvas[data-tasks='" + count + "']").waitFor();
    }
}
