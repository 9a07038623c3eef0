package io.replan.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.CloudEvents;
import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.format.Words;
import io.replan.format.file.EventFiles;
import io.replan.format.file.FileOptions;
import io.replan.format.file.InputFiles;
import io.replan.format.file.ShopFile;
import io.replan.format.file.ShopFiles;
import io.replan.format.file.internal.Habits;
import io.replan.format.file.internal.OrderSync;
import io.replan.format.report.Narration;
import io.replan.live.internal.Past;
import io.replan.shop.BadInputException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code replan send}. */
@Command(
        name = "send",
        header = "Put a shop or events on a running service.",
        description =
                "Nothing is sent unless every file can be read. It then tells what became of each event, and exits with 2 if any was rejected. Sending the same events again has no effect. A file for a shop that exists brings its orders up to date.",
        abbreviateSynopsis = true,
        footerHeading = "%nExamples:%n",
        footer = {
            "  replan send orders.xlsx --shop plant-a",
            "  replan send tomorrow.xlsx --shop plant-a --missing complete --dry-run",
            "  replan send events.jsonl --url http://planner:8080"
        })
final class SendCommand implements Callable<Integer> {
    private static final String SOURCE = "replan-send";

    @Spec
    CommandSpec spec;

    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description =
                    "A shop, in any form that solve reads, or CloudEvents in a .json or .jsonl file. - is events on standard input.")
    private List<Path> files = new ArrayList<>();

    @Option(
            names = "--shop",
            paramLabel = "ID",
            description = "The shop's id. Default: a shop file's name, or each event's subject.")
    private @Nullable String shop;

    @Option(names = "--no-wait", description = "Return once Kafka has the events, without waiting for their outcomes.")
    private boolean noWait;

    @Option(
            names = "--missing",
            paramLabel = "WHAT",
            description =
                    "What becomes of an existing shop's open orders that the file does not list: keep (default), cancel or complete.")
    private String missing = "keep";

    @Option(names = "--dry-run", description = "Read the files and tell what they would change, but send nothing.")
    private boolean dryRun;

    @Mixin
    ServiceClient service;

    @Mixin
    FileFlags fileFlags;

    @Override
    public Integer call() throws InterruptedException {
        FileOptions options = fileFlags.options();
        List<ObjectNode> events = new ArrayList<>();
        if (!OrderSync.MISSING.contains(missing)) {
            throw new BadInputException(
                    "--missing", "It is %s. Give keep, cancel or complete.".formatted(Words.quote(missing)));
        }
        for (Path file : files) {
            events.addAll(holdsEvents(file, options) ? events(file, options) : ofShop(file, options));
        }
        if (dryRun || events.isEmpty()) {
            spec.commandLine().getErr().println("Nothing was sent.");
            return ExitCode.OK;
        }
        Delivery delivery = new Delivery(service);
        delivery.post(events);
        spec.commandLine()
                .getErr()
                .println("Sent " + Words.count(events.size()) + (events.size() == 1 ? " event." : " events."));
        return noWait || report(events, delivery) ? ExitCode.OK : ExitCode.USAGE;
    }

    private boolean report(List<ObjectNode> events, Delivery delivery) throws InterruptedException {
        boolean noneRejected = true;
        for (ObjectNode event : events) {
            JsonNode entry = delivery.awaitOutcome(event);
            boolean rejected = entry.has("reason");
            String outcome = entry.has("revision")
                    ? "revision " + entry.path("revision")
                    : rejected
                            ? "rejected: " + entry.path("reason").asText()
                            : "waits for its order until " + entry.path("until").asText();
            String line = "%s  %s: %s"
                    .formatted(
                            event.path("subject").asText(),
                            Narration.headline(CloudEvents.fromJson(event, 0)),
                            outcome);
            Main.print(spec.commandLine().getOut(), Words.printable(line.replace('\n', ' ')) + "\n");
            noneRejected &= !rejected;
        }
        return noneRejected;
    }

    private static boolean holdsEvents(Path file, FileOptions options) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        if (!name.endsWith(".json")) {
            return name.equals("-") || name.endsWith(".jsonl") || name.endsWith(".ndjson");
        }
        try {
            return !EventFiles.read(file, options.conventions().encoding()).isEmpty();
        } catch (BadInputException e) {
            // It is a shop, or broken. The shop's reader says which.
            return false;
        }
    }

    private List<ObjectNode> events(Path file, FileOptions options) {
        List<ObjectNode> events = new ArrayList<>();
        List<BadInputException.Fault> faults = new ArrayList<>();
        for (EventFiles.Entry entry :
                EventFiles.read(file, options.conventions().encoding())) {
            try {
                events.add(checked(entry.json().get()));
            } catch (BadInputException e) {
                faults.addAll(InputFiles.within(file + ": " + entry.place(), e).faults());
            }
        }
        if (!faults.isEmpty()) {
            throw new BadInputException(faults);
        }
        return events;
    }

    private ObjectNode checked(JsonNode json) {
        if (json instanceof ObjectNode event
                && shop != null
                && !shop.equals(event.path("subject").asText())) {
            // A source and id name one event, so its copy for another shop needs a source of its own.
            if (event.hasNonNull("subject") && event.hasNonNull("source")) {
                event.put("source", event.get("source").asText() + "/" + ServiceClient.encode(shop));
                if (event.path("type").asText().equals(Past.RETRACTION)
                        && event.path("data") instanceof ObjectNode target
                        && target.hasNonNull("source")) {
                    target.put("source", target.get("source").asText() + "/" + ServiceClient.encode(shop));
                }
            }
            event.put("subject", shop);
        }
        CloudEvents.fromJson(json, 0);
        CloudEvents.checkSize(Json.bytes(json).length);
        return (ObjectNode) json;
    }

    private List<ObjectNode> ofShop(Path file, FileOptions options) {
        String id = shop == null ? ShopFiles.idOf(file) : shop;
        Map<String, byte[]> contents = ShopFiles.contents(file);
        try {
            service.get(ServiceClient.shopPath(id, "/revisions?limit=1"));
        } catch (BadInputException unknown) {
            return List.of(definition(file, id, options));
        } catch (CommandFailure away) {
            // A fault in the file is worth hearing of also while the service is away.
            definition(file, id, options);
            throw away;
        }
        try {
            return update(file, id, contents);
        } catch (BadInputException e) {
            throw InputFiles.within(file.toString(), e);
        }
    }

    /** The service reads the file, since it knows the shop's closed orders and how its last export was read. */
    private List<ObjectNode> update(Path file, String id, Map<String, byte[]> contents) {
        StringBuilder route = new StringBuilder("/upload?missing=" + missing);
        for (String name : FileOptions.NAMES) {
            String value = fileFlags.given(name);
            if (value != null && !value.isBlank()) {
                route.append('&').append(name).append('=').append(ServiceClient.encode(value));
            }
        }
        ObjectNode mapping = fileFlags.mapping();
        JsonNode preview = Json.parseStored(service.upload(
                ServiceClient.shopPath(id, route.toString()), contents, mapping == null ? null : Json.text(mapping)));
        preview.path("notes")
                .forEach(note -> spec.commandLine().getErr().println(file + ": " + Words.printable(note.asText())));
        Main.print(spec.commandLine().getOut(), SyncText.of(id, preview, missing));
        return preview.at("/sync/events")
                .valueStream()
                .map(event -> checked(((ObjectNode) event)
                        .put("specversion", "1.0")
                        .put("source", SOURCE)
                        .put("id", UUID.randomUUID().toString())
                        .put("subject", id)))
                .toList();
    }

    /** Its id comes from its content, which makes a second sending a repeat. */
    private ObjectNode definition(Path file, String id, FileOptions options) {
        ShopFile read = ShopFiles.read(file, options, Instant.now().getEpochSecond() / 60 * 60);
        read.notes().forEach(note -> spec.commandLine().getErr().println(file + ": " + note));
        ObjectNode event = Json.object()
                .put("specversion", "1.0")
                .put("source", SOURCE)
                .put("type", "shop.defined")
                .put("subject", id);
        Habits.of(null, fileFlags::given, fileFlags.mapping()).keepIn(read.document());
        // By a wall clock, a start that is still to come would be an event from the future.
        if (read.document().hasNonNull("start") && !read.shop().policy().wallClock()) {
            event.put("time", Iso.instant(read.shop().asOf()));
        }
        event.set("data", read.document());
        return checked(event.put("id", UUID.nameUUIDFromBytes(Json.bytes(event)).toString()));
    }
}
