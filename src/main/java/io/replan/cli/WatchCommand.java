package io.replan.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.Json;
import io.replan.format.ScheduleJson;
import io.replan.format.Words;
import io.replan.format.report.Narration;
import io.replan.schedule.Schedule;
import io.replan.shop.BadInputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneId;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code replan watch}. */
@Command(
        name = "watch",
        header = "Follow a shop's schedules on a running service.",
        description =
                "Prints the latest revision and then each new one, until Ctrl-C. If the service goes away it waits, and misses none.",
        abbreviateSynopsis = true,
        footerHeading = "%nExamples:%n",
        footer = {"  replan watch plant-a", "  replan watch plant-a --from 1 --count 10 --json"})
final class WatchCommand implements Callable<Integer> {
    private static final int RETRY_MILLIS = 1000;
    private static final int SILENCE_SECONDS = 45;

    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "SHOP", description = "The shop's id.")
    private String shop = "";

    @Option(names = "--json", description = "Print each schedule as published, one on each line.")
    private boolean json;

    @Option(
            names = "--from",
            paramLabel = "REVISION",
            description = "The first revision to print. Default: the latest.")
    private @Nullable Long from;

    @Option(names = "--count", paramLabel = "N", description = "Stop after this many revisions.")
    private long count = Long.MAX_VALUE;

    @Mixin
    ServiceClient service;

    private long next;
    private long printed;
    private boolean away;
    private @Nullable Schedule previous;

    @Override
    public Integer call() throws InterruptedException {
        if (count < 1 || (from != null && from < 1)) {
            throw new BadInputException(count < 1 ? "--count" : "--from", "It is below 1. Give 1 or more.");
        }
        Narration narration = new Narration(ZoneId.of(read("").path("timeZone").asText()));
        next = from == null ? 0 : from;
        while (true) {
            follow(narration);
            if (printed == count) {
                return ExitCode.OK;
            }
            if (!away) {
                spec.commandLine().getErr().println("The service has gone away. Waiting for it to come back.");
            }
            away = true;
            Thread.sleep(RETRY_MILLIS);
        }
    }

    /** Returns when enough is printed, or the service is lost. */
    private void follow(Narration narration) {
        try (InputStream stream = service.open(ServiceClient.shopPath(shop, "/updates"));
                BufferedReader updates = new BufferedReader(new InputStreamReader(stream, StandardCharsets.UTF_8))) {
            for (String line; printed < count && (line = nextLine(updates, stream)) != null; ) {
                away = false;
                if (line.startsWith("id:")) {
                    catchUp(Long.parseLong(line.substring("id:".length()).strip()), narration);
                }
            }
        } catch (IOException e) {
            // The caller tries again.
        } catch (CommandFailure e) {
            if (!ServiceClient.mayPass(e)) {
                throw e;
            }
        }
    }

    /** A cut cable gives no error, only silence where pings should be. */
    private static @Nullable String nextLine(BufferedReader updates, InputStream stream) throws IOException {
        CompletableFuture<Boolean> heard = new CompletableFuture<>();
        var unused = heard.completeOnTimeout(false, SILENCE_SECONDS, TimeUnit.SECONDS)
                .thenAccept(inTime -> {
                    try {
                        if (!inTime) {
                            stream.close();
                        }
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                });
        try {
            return updates.readLine();
        } finally {
            heard.complete(true);
        }
    }

    private void catchUp(long latest, Narration narration) {
        for (next = next == 0 ? latest : next; next <= latest && printed < count; next++, printed++) {
            byte[] published = service.get(ServiceClient.shopPath(shop, "/revisions/" + next));
            Main.print(
                    spec.commandLine().getOut(),
                    json
                            ? new String(published, StandardCharsets.UTF_8) + "\n"
                            : inWords(ScheduleJson.read(published), narration));
        }
    }

    private String inWords(Schedule schedule, Narration narration) {
        JsonNode summary =
                read("/revisions?limit=1&after=" + (schedule.revision() - 1)).at("/revisions/0");
        StringBuilder text = new StringBuilder();
        for (JsonNode cause : summary.path("causes")) {
            text.append(narration.heading(
                    Instant.parse(cause.path("time").asText()).getEpochSecond(),
                    shop,
                    cause.path("text").asText()));
        }
        int untold = schedule.causes().size() - summary.path("causes").size();
        if (untold > 0 || schedule.causes().isEmpty()) {
            text.append(narration.heading(
                    schedule.asOf(),
                    shop,
                    untold > 0 ? "and " + Words.count(untold) + " more" : "the search found a better plan"));
        }
        text.append(narration.revision(previous, schedule));
        previous = schedule;
        return text.toString();
    }

    private JsonNode read(String route) {
        return Json.parseStored(service.get(ServiceClient.shopPath(shop, route)));
    }
}
