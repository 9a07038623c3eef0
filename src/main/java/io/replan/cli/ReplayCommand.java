package io.replan.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.CloudEvent;
import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.format.ScheduleJson;
import io.replan.format.Words;
import io.replan.format.file.EventFiles;
import io.replan.format.report.Narration;
import io.replan.format.text.Encodings;
import io.replan.live.Reviser;
import io.replan.live.ShopState;
import io.replan.solver.Planner;
import io.replan.solver.model.Budget;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code replan replay}. */
@Command(
        name = "replay",
        header = "Play a file of events, with no servers.",
        description =
                "Prints what each event changes in its shop's plan, as soon as it has read its line. An event that cannot apply is reported, and the rest go on. A repeat of a source and id has no effect.",
        abbreviateSynopsis = true,
        footerHeading = "%nExample:%n",
        footer = "  replan replay events.jsonl --time-budget 100ms --json")
final class ReplayCommand implements Runnable {
    @Spec
    CommandSpec spec;

    @Parameters(
            paramLabel = "EVENTS",
            description = "CloudEvents, one on each line, for one shop or several. - is standard input.")
    private Path file = Path.of("-");

    @Mixin
    BudgetOptions budget;

    @Option(
            names = "--json",
            description =
                    "Print one line for each event: the schedule after it, {\"rejected\": {...}} or {\"waiting\": {...}}.")
    private boolean json;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The file's encoding, as in windows-1251, where it does not show it.")
    private @Nullable String encoding;

    @Override
    public void run() {
        Function<Duration, Budget> starter = budget.starter();
        Replay replay = new Replay(new Reviser(new Planner()), policy -> starter.apply(policy.timeBudget()));
        AtomicInteger events = new AtomicInteger();
        AtomicInteger rejected = new AtomicInteger();
        EventFiles.forEach(file, encoding == null ? null : Encodings.named(encoding), entry -> {
            Replay.Result result = replay.take(entry.json());
            events.incrementAndGet();
            rejected.addAndGet(result.isRejected() ? 1 : 0);
            Main.print(
                    spec.commandLine().getOut(),
                    json ? asJson(entry.place(), result) + "\n" : inWords(entry.place(), result));
        });
        PrintWriter err = spec.commandLine().getErr();
        if (rejected.get() > 0) {
            err.println("Rejected " + Words.count(rejected.get()) + " of " + Words.count(events.get()) + " events.");
        }
        if (replay.waiting() > 0) {
            err.println("Still waiting for an order: " + Words.count(replay.waiting()) + " of "
                    + Words.count(events.get()) + " events.");
        }
    }

    private static String asJson(String place, Replay.Result result) {
        if (result.after() != null) {
            return new String(ScheduleJson.write(result.after().schedule()), StandardCharsets.UTF_8);
        }
        ObjectNode line = Json.object();
        ObjectNode outcome =
                line.putObject(result.isRejected() ? "rejected" : "waiting").put("place", place);
        CloudEvent event = result.event();
        if (event != null) {
            outcome.put("shop", event.subject())
                    .put("source", event.source())
                    .put("id", event.id())
                    .put("type", event.type());
        }
        Long until = result.waitsUntil();
        if (until == null) {
            outcome.put("reason", result.rejection());
        } else {
            outcome.put("until", Iso.instant(until));
        }
        return Json.text(line);
    }

    private static String inWords(String place, Replay.Result result) {
        ShopState before = result.before();
        ShopState after = result.after();
        ShopState known = after != null ? after : before;
        Narration narration =
                new Narration(known == null ? ZoneOffset.UTC : known.shop().zone());
        String heading = result.event() == null ? place + "\n" : narration.event(result.event());
        if (result.waitsUntil() != null) {
            return heading + narration.waiting(result.waitsUntil());
        }
        if (after == null) {
            return heading + narration.rejection(result.rejection());
        }
        if (before != null && before.schedule().revision() == after.schedule().revision()) {
            return heading + narration.repeat();
        }
        return heading + narration.revision(before == null ? null : before.schedule(), after.schedule());
    }
}
