package io.replan.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.CloudEvent;
import io.replan.format.CloudEvents;
import io.replan.format.Json;
import io.replan.format.report.Narration;
import io.replan.live.internal.Past;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.UUID;

/** Plays the event scripts of the examples, taking turns, and tells what each event changes. */
final class Demo {
    static final List<String> EXAMPLES = List.of("drilling-campaign", "machine-shop");

    private static final int MOST_COPIES = 100;

    /** An example whose shop is defined, with the events still to come. */
    private record Playing(String shop, Narration narration, Iterator<CloudEvent> events) {}

    private final RoundTrip kafka;
    private final PrintWriter out;
    private final Duration pause;

    /** Kept data may hold an earlier demo, whose events these must not seem to repeat. */
    private final String run = UUID.randomUUID().toString();

    Demo(RoundTrip kafka, PrintWriter out, Duration pause) {
        this.kafka = kafka;
        this.out = out;
        this.pause = pause;
    }

    void play() throws InterruptedException {
        Deque<Playing> turns = new ArrayDeque<>();
        EXAMPLES.forEach(example -> turns.add(define(example)));
        for (Playing next = turns.poll(); next != null; next = turns.poll()) {
            if (next.events().hasNext()) {
                Thread.sleep(pause.toMillis());
                CloudEvent event = addressed(next.events().next(), next.shop());
                tell(next.narration(), event, kafka.send(event));
                turns.add(next);
            }
        }
    }

    /** Under the example's name, or with a number after it where an earlier demo has taken that. */
    private Playing define(String example) {
        Iterator<CloudEvent> events = script(example).iterator();
        CloudEvent definition = events.next();
        Narration narration =
                new Narration(ZoneId.of(definition.data().path("timeZone").asText()));
        for (int copy = 1; ; copy++) {
            CloudEvent event = addressed(definition, copy == 1 ? example : example + "-" + copy);
            RoundTrip.Answer answer = kafka.send(event);
            if (!(answer instanceof RoundTrip.Rejected rejected)) {
                tell(narration, event, answer);
                return new Playing(event.subject(), narration, events);
            }
            if (copy == MOST_COPIES) {
                throw new CommandFailure(rejected.reason());
            }
        }
    }

    private CloudEvent addressed(CloudEvent event, String shop) {
        ObjectNode data = event.data().deepCopy();
        if (event.type().equals(Past.RETRACTION)) {
            data.put("id", String.join("/", run, shop, data.path("id").asText()));
        }
        return new CloudEvent(
                event.source(), String.join("/", run, shop, event.id()), event.type(), shop, event.time(), data);
    }

    private void tell(Narration narration, CloudEvent event, RoundTrip.Answer answer) {
        out.print(narration.event(event));
        if (answer instanceof RoundTrip.Revised revised) {
            out.print(narration.revision(revised.before(), revised.after()));
        } else if (answer instanceof RoundTrip.Rejected rejected) {
            out.print(narration.rejection(rejected.reason()));
        }
        out.flush();
    }

    static List<CloudEvent> script(String example) {
        try (InputStream in = Demo.class.getResourceAsStream("/examples/" + example + ".jsonl")) {
            return new String(Objects.requireNonNull(in, example).readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .map(line -> CloudEvents.fromJson(Json.parse(line, 1), 0))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
