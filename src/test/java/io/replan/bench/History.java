package io.replan.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.replan.format.Words;
import io.replan.schedule.Schedule;
import io.replan.store.history.BusyPlant;
import io.replan.store.history.ScratchDatabase;
import io.replan.testing.Program;
import io.replan.testing.RunningService;
import io.replan.testing.Scratch;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.jdbi.v3.core.Handle;

/**
 * The size and speed of a long history: {@code bench/run History [REVISIONS]}. The live loop fills a real PostgreSQL; then
 * the packaged service, on a small heap, answers over HTTP and exports, and {@code replan verify} checks the export.
 */
public final class History {
    private static final int TASKS = 1000;
    private static final int WARM_UP = 20;
    private static final int SAMPLES = 200;
    private static final String SHOP = "/api/shops/plant";
    private static final String SERVICE_HEAP = "-Xmx512m";
    private static final String VERIFY_HEAP = "-Xmx96m";

    private final List<String> table = new ArrayList<>();
    private final Random random = new Random(1);
    private final int revisions;
    private final int[] checksums;

    private History(int revisions) {
        this.revisions = revisions;
        this.checksums = new int[revisions + 1];
    }

    public static void main(String[] arguments) throws Exception {
        History bench = new History(arguments.length > 0 ? Integer.parseInt(arguments[0]) : 10_000);
        Path folder = Scratch.folder();
        try (ScratchDatabase database = new ScratchDatabase()) {
            database.jdbi().useHandle(bench::fill);
            Map<String, String> settings = new HashMap<>(database.settings());
            settings.put(SERVICE_HEAP, "");
            try (RunningService service = RunningService.launch(settings).awaitReady()) {
                bench.load(service);
                bench.export(service, folder.resolve("history.jsonl.gz"));
            }
            bench.verify(folder);
        } finally {
            Scratch.delete(folder);
            System.out.printf("%-50s %14s  %s%n", "", "measured", "target");
            bench.table.forEach(System.out::println);
        }
    }

    private void fill(Handle database) {
        BusyPlant plant = new BusyPlant("plant", TASKS);
        long tasks = 0;
        long changed = 0;
        long bytes = 0;
        for (int revision = 1; revision <= revisions; revision++) {
            byte[] published = plant.revise(database);
            checksums[revision] = new String(published, StandardCharsets.UTF_8).hashCode();
            Schedule schedule = plant.state().schedule();
            tasks += schedule.tasks().size();
            changed += schedule.changes().moved().size()
                    + schedule.changes().shifted().size();
            bytes += published.length;
            if (revision % 250 == 0) {
                System.err.println("revision " + revision + " of " + revisions);
            }
        }
        row("revisions", revisions, "", "10,000");
        row("tasks in a revision, mean", tasks / (double) revisions, "", "1,000");
        row("of them moved or shifted, mean", changed / (double) revisions, "", "");
        row("a schedule as published, mean", bytes / 1000.0 / revisions, "KB", "");
        long stored = database.select(
                        "SELECT pg_total_relation_size('history_revision') + pg_total_relation_size('history_event')")
                .mapTo(Long.class)
                .one();
        row("stored a revision, with events and indexes", stored / 1000.0 / revisions, "KB", "under 20 KB");
    }

    private void load(RunningService service) {
        System.err.println("loading revisions and differences");
        time("a revision", () -> {
            int revision = anyRevision();
            assertThat(service.get(SHOP + "/revisions/" + revision).body().hashCode())
                    .isEqualTo(checksums[revision]);
        });
        time(
                "a difference of any two",
                () -> assertThat(service.get(SHOP + "/diff?from=" + anyRevision() + "&to=" + anyRevision())
                                .statusCode())
                        .isEqualTo(200));
    }

    private void time(String what, Runnable request) {
        double[] millis = new double[WARM_UP + SAMPLES];
        for (int at = 0; at < millis.length; at++) {
            long start = System.nanoTime();
            request.run();
            millis[at] = (System.nanoTime() - start) / 1e6;
        }
        row(
                what + ", slowest of the first " + WARM_UP,
                Arrays.stream(millis, 0, WARM_UP).max().orElseThrow(),
                "ms",
                "(cold)");
        Arrays.sort(millis, WARM_UP, millis.length);
        row(what + ", median", millis[WARM_UP + SAMPLES / 2], "ms", "");
        row(what + ", slowest of " + SAMPLES, millis[millis.length - 1], "ms", "under 200 ms");
    }

    private void export(RunningService service, Path file) throws Exception {
        System.err.println("exporting");
        long start = System.nanoTime();
        HttpRequest request = HttpRequest.newBuilder(service.uri(SHOP + "/audit"))
                .version(HttpClient.Version.HTTP_1_1)
                .header("Accept-Encoding", "gzip")
                .build();
        assertThat(HttpClient.newHttpClient()
                        .send(request, HttpResponse.BodyHandlers.ofFile(file))
                        .statusCode())
                .isEqualTo(200);
        row("export, service at " + SERVICE_HEAP, (System.nanoTime() - start) / 1e9, "s", "completes");
        row("its size, gzipped", Files.size(file) / 1e6, "MB", "");
    }

    private void verify(Path folder) {
        System.err.println("verifying");
        long start = System.nanoTime();
        try (Program verify = new Program(
                folder.resolve("output"),
                Map.of(VERIFY_HEAP, ""),
                "verify",
                folder.resolve("history.jsonl.gz").toString())) {
            await().atMost(Duration.ofMinutes(30)).until(() -> !verify.isAlive());
            assertThat(verify.output()).contains("holds:", Words.count(revisions) + " revisions.");
        }
        row("verify at " + VERIFY_HEAP, (System.nanoTime() - start) / 1e9, "s", "holds");
    }

    private int anyRevision() {
        return 1 + random.nextInt(revisions);
    }

    private void row(String what, double figure, String unit, String target) {
        table.add(String.format(Locale.ROOT, "%-50s %,11.1f %-2s  %s", what, figure, unit, target));
    }
}
