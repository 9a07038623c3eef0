package io.replan.bench;

import com.microsoft.playwright.Page;
import io.replan.testing.Board;
import io.replan.testing.RunningService;
import io.replan.testing.Traffic;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** How fast the board draws and pans a schedule of 10,000 tasks, in Chromium. */
public final class Drawing {
    private static final String PAN = """
            async () => {
              const canvas = document.querySelector('canvas');
              const times = [];
              for (let frame = 0; frame < 120; frame++) {
                canvas.dispatchEvent(new KeyboardEvent('keydown', { key: frame % 2 ? 'ArrowLeft' : 'ArrowRight', shiftKey: true, bubbles: true }));
                times.push(await new Promise(requestAnimationFrame));
              }
              return times.slice(1).map((time, at) => time - times[at]).sort((a, b) => a - b);
            }""";

    private Drawing() {}

    public static void main(String... arguments) {
        try (RunningService service = RunningService.launch(Map.of()).awaitReady();
                Board board = new Board()) {
            service.send(new Traffic("large", 2000, 5, 100, 1)
                    .defined(Duration.ofMillis(100), Duration.ZERO)
                    .json());
            service.awaitRevision("large", 1);
            Page page = board.open(service.uri("/"));
            for (int round = 1; round <= 3; round++) {
                page.locator("a[data-key='large']").waitFor();
                Runs.report(
                        "from click %d to 10,000 tasks drawn, with loading, ms".formatted(round),
                        Runs.millis(() -> {
                            page.locator("a[data-key='large']").click();
                            page.locator("canvas[data-tasks='10000']").waitFor();
                        }),
                        "under 1000");
                List<?> frames = (List<?>) page.evaluate(PAN);
                Runs.report(
                        "a frame while panning: median and 95th percentile, ms",
                        "%.1f %.1f"
                                .formatted(
                                        ((Number) frames.get(59)).doubleValue(),
                                        ((Number) frames.get(113)).doubleValue()),
                        "16.7 is smooth");
                page.locator("a.brand").click();
            }
        }
    }
}
