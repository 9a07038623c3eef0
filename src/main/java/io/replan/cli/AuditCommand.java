package io.replan.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.Json;
import io.replan.format.ScheduleJson;
import io.replan.format.ShopJson;
import io.replan.format.Words;
import io.replan.format.report.ScheduleTable;
import io.replan.schedule.Schedule;
import io.replan.shop.Shop;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.ZoneId;
import java.util.function.BiFunction;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code replan audit}: each subcommand asks one route of a running service. */
@Command(
        name = "audit",
        footerHeading = "%nExample:%n",
        footer = {"  replan audit plan plant-a --at 2027-01-05T14:05", "  replan audit moves plant-a --order WO-17"},
        description = "Asks a running service about a shop's history.",
        synopsisSubcommandLabel = "QUESTION")
final class AuditCommand {
    /** The shop that is asked about, and where. */
    static final class Subject {
        @Parameters(index = "0", paramLabel = "SHOP", description = "The shop's id.")
        private String shop = "";

        @Mixin
        private ServiceClient service;

        /** A route of the shop; {@code query} alternates names and values, and a null value leaves its name out. */
        String path(String route, @Nullable Object... query) {
            StringBuilder path = new StringBuilder(ServiceClient.shopPath(shop, route));
            for (int at = 0; at < query.length; at += 2) {
                if (query[at + 1] != null) {
                    path.append(path.indexOf("?") < 0 ? '?' : '&')
                            .append(query[at])
                            .append('=')
                            .append(ServiceClient.encode(String.valueOf(query[at + 1])));
                }
            }
            return path.toString();
        }

        /** A shop whose definition was refused has events, but no time zone. */
        AuditText words() {
            for (JsonNode each : Json.parseStored(service.get("/api/shops")).path("shops")) {
                if (each.path("id").asText().equals(shop)) {
                    return new AuditText(ZoneId.of(each.path("timeZone").asText()));
                }
            }
            return new AuditText(ZoneId.of("UTC"));
        }
    }

    /** The flags that name a revision. */
    static final class Moment {
        @Option(
                names = "--at",
                paramLabel = "TIME",
                description = "As last published by then, such as 2027-01-05T14:05 in the shop's time zone.")
        private @Nullable String at;

        @Option(
                names = "--as-of",
                paramLabel = "TIME",
                description = "The same by the shop's clock, which follows its events' times.")
        private @Nullable String asOf;

        @Option(names = "--revision", paramLabel = "N", description = "That revision.")
        private @Nullable Long revision;

        String path(Subject subject, String route, @Nullable String order) {
            return subject.path(route, "at", at, "asOf", asOf, "revision", revision, "order", order);
        }
    }

    /** The choice between words and JSON. */
    static final class Form {
        @Option(names = "--json", description = "Print the route's JSON, one page a line.")
        private boolean json;
    }

    @Spec
    private CommandSpec spec;

    @Command(description = "What was the plan then?")
    void plan(@Mixin Subject subject, @Mixin Moment moment, @Mixin Form form) {
        byte[] document = subject.service.get(moment.path(subject, "/schedule", null));
        if (form.json) {
            printLine(document);
            return;
        }
        Schedule schedule = ScheduleJson.read(document);
        Shop shop = ShopJson.readStored(subject.service.get(subject.path("", "revision", schedule.revision())));
        print("Revision " + schedule.revision() + "\n" + ScheduleTable.write(schedule, shop));
    }

    @Command(description = "What was the shop's state then? Prints JSON that `replan solve` accepts.")
    void state(@Mixin Subject subject, @Mixin Moment moment) {
        printLine(subject.service.get(moment.path(subject, "", null)));
    }

    @Command(description = "Which revisions are there, and what caused each?")
    void revisions(@Mixin Subject subject, @Mixin Form form) {
        ask(subject, subject.path("/revisions"), form, AuditText::revisions);
    }

    @Command(description = "What changed between two revisions, and which events caused it?")
    void diff(
            @Mixin Subject subject,
            @Option(names = "--from", paramLabel = "A", description = "Default: the revision before B.") @Nullable
                    Long from,
            @Option(names = "--to", paramLabel = "B", description = "Default: the latest revision.") @Nullable Long to,
            @Mixin Form form) {
        ask(subject, subject.path("/diff", "from", from, "to", to), form, AuditText::diff);
    }

    @Command(description = "Every time this order moved, and why?")
    void moves(
            @Mixin Subject subject,
            @Option(names = "--order", required = true, paramLabel = "ID", description = "The order.") String order,
            @Mixin Form form) {
        ask(subject, subject.path("/moves", "order", order), form, AuditText::moves);
    }

    @Command(description = "Planned against actual. The plan is by default the first that had the order.")
    void actuals(
            @Mixin Subject subject,
            @Option(names = "--order", paramLabel = "ID", description = "Only this order.") @Nullable String order,
            @Mixin Moment moment,
            @Mixin Form form) {
        ask(subject, moment.path(subject, "/actuals", order), form, AuditText::actuals);
    }

    @Command(description = "Which events were refused, and why?")
    void refused(@Mixin Subject subject, @Mixin Form form) {
        ask(subject, subject.path("/events", "outcome", "rejected"), form, AuditText::refused);
    }

    @Command(description = "Who took back what?")
    void retractions(@Mixin Subject subject, @Mixin Form form) {
        ask(
                subject,
                subject.path("/events", "outcome", "applied", "type", "event.retracted"),
                form,
                AuditText::retractions);
    }

    @Command(description = "Writes the whole history as JSON Lines, for `replan verify`.")
    void export(
            @Mixin Subject subject,
            @Option(
                            names = "--output",
                            required = true,
                            paramLabel = "FILE",
                            description = "A name that ends in .gz is compressed.")
                    Path output) {
        try (InputStream history = subject.service.open(subject.path("/audit"))) {
            save(history, output);
        } catch (IOException e) {
            throw new CommandFailure(
                    "The export to %s failed (%s). Check the service, the folder and its free space."
                            .formatted(Words.quote(output.toString()), e.getMessage()),
                    e);
        }
    }

    /** A broken transfer must not replace an earlier export. */
    private static void save(InputStream history, Path output) throws IOException {
        Path partial = output.resolveSibling(
                output.getFileName() + "." + ProcessHandle.current().pid() + ".part");
        try {
            try (OutputStream file = Files.newOutputStream(partial);
                    OutputStream out = output.toString().endsWith(".gz") ? new GZIPOutputStream(file, 1 << 16) : file) {
                history.transferTo(out);
            }
            Files.move(partial, output, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private void ask(Subject subject, String path, Form form, BiFunction<AuditText, JsonNode, String> wording) {
        AuditText words = form.json ? null : subject.words();
        for (String next = path; !next.isEmpty(); ) {
            byte[] answer = subject.service.get(next);
            JsonNode page = Json.parseStored(answer);
            if (words == null) {
                printLine(answer);
            } else {
                print(wording.apply(words, page));
            }
            next = page.path("next").asText();
        }
    }

    private void printLine(byte[] document) {
        print(new String(document, StandardCharsets.UTF_8) + "\n");
    }

    private void print(String text) {
        Main.print(spec.commandLine().getOut(), text);
    }
}
