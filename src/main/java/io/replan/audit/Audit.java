package io.replan.audit;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.event.Closure;
import io.replan.format.CloudEvent;
import io.replan.format.Json;
import io.replan.format.ScheduleJson;
import io.replan.format.ShopJson;
import io.replan.format.Words;
import io.replan.live.Reviser;
import io.replan.live.internal.Journal;
import io.replan.live.internal.Rebuilt;
import io.replan.schedule.Schedule;
import io.replan.schedule.Verifier;
import io.replan.shop.BadInputException;
import io.replan.shop.Shop;
import io.replan.shop.internal.Rules;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Checks an exported history: its chain, the state rebuilt from its events, and each schedule against that state. It
 * keeps the ids of closed orders and as much as a retraction can reach, however long the history is. Each revision is
 * held to the rules of the release that wrote it.
 */
public final class Audit {
    /**
     * What a history that holds contains.
     *
     * @param otherVersions revisions whose state a later version of the program wrote, and wrote differently
     * @param anchorsMissing those of the given hashes that no record has
     */
    public record Report(
            String shop,
            long applied,
            long rejected,
            long revisions,
            Link head,
            long otherVersions,
            Set<String> anchorsMissing) {}

    private final List<CloudEvent> causes = new ArrayList<>();
    private final Journal journal = new Journal();
    private String shop = "";
    private long applied;
    private long rejected;
    private long revisions;
    private long otherVersions;
    private long line;

    private final Set<String> anchorsMissing;
    private final LongConsumer progress;
    private @Nullable JsonNode checkpoint;
    private @Nullable Link start;
    private Link head = Link.START;
    private long lastRevision;
    private long forgotten;

    /**
     * For a history in parts: its archives, oldest first, and then what the service exports.
     *
     * @param anchors hashes known from elsewhere, such as from published schedules
     * @param progress told of each revision that holds
     */
    public Audit(Set<String> anchors, LongConsumer progress) {
        this.anchorsMissing = new TreeSet<>(anchors);
        this.progress = progress;
    }

    /** Checks a history in one part. Throws {@link BrokenHistoryException} at the first fault. */
    public static Report check(InputStream export, Set<String> anchors, LongConsumer progress) throws IOException {
        Audit audit = new Audit(anchors, progress);
        audit.read(export);
        return audit.report();
    }

    /** Checks the next part, which may repeat the end of those before. Throws {@link BrokenHistoryException}. */
    public void read(InputStream part) throws IOException {
        ChainReader chain = new ChainReader(part);
        JsonNode opening = chain.checkpoint();
        line = chain.lineNumber();
        if (start == null) {
            start = chain.head();
            head = start;
            checkpoint = opening != null && opening.has("state") ? opening : null;
        }
        if (chain.head().position() > head.position() || chain.head().position() < start.position()) {
            throw broken("this part begins with record %s, and record %s belongs here. Give every part, oldest first."
                    .formatted(chain.head().position() + 1, head.position() + 1));
        }
        checkJoint(chain.head());
        for (ChainReader.Entry entry = chain.next(); entry != null; entry = chain.next()) {
            line = entry.lineNumber();
            checkJoint(chain.head());
            if (chain.head().position() > head.position()) {
                head = chain.head();
                anchorsMissing.remove(head.hash());
                take(entry);
                if (entry.isRevision()) {
                    progress.accept(revisions);
                }
            }
        }
        if (chain.head().position() < head.position()) {
            throw broken("this part ends before record %s, which an earlier one has. Leave it out, or give it first."
                    .formatted(head.position()));
        }
        if (!causes.isEmpty()) {
            throw broken("this event was applied, and no revision follows it.");
        }
    }

    /** Of all the parts read so far. */
    public Report report() {
        return new Report(shop, applied, rejected, revisions, head, otherVersions, Set.copyOf(anchorsMissing));
    }

    /** What the first record follows: {@link Link#START}, unless the history's beginning is in an archive that was not read. */
    public Link start() {
        return Objects.requireNonNullElse(start, Link.START);
    }

    private void checkJoint(Link link) {
        if (link.position() == head.position() && !link.equals(head)) {
            throw broken("record %s is not the one with which the part before ends. They are of different histories."
                    .formatted(link.position()));
        }
    }

    private void take(ChainReader.Entry entry) {
        try {
            if (entry.isRevision()) {
                revision(entry.line());
            } else {
                event(Json.parseStored(entry.line()));
            }
        } catch (BadInputException | UncheckedIOException e) {
            throw broken("the history cannot be replayed to here. " + e.getMessage());
        }
    }

    private void event(JsonNode record) {
        checkShop(record.path("shop").asText());
        String outcome = record.path("outcome").asText();
        if (!outcome.equals("applied")) {
            // An event that waited has a second record, with what became of it.
            rejected += outcome.equals("waiting") ? 0 : 1;
            return;
        }
        if (record.path("revision").asLong() != lastRevision + 1) {
            throw broken("the event names revision %s, and the next is %s."
                    .formatted(record.path("revision"), lastRevision + 1));
        }
        CloudEvent event = Records.appliedEvent(record);
        checkShop(event.subject());
        causes.add(event);
        applied++;
    }

    private void revision(byte[] text) {
        // Quotes within JSON text are escaped, so only the field itself can match.
        int split = new String(text, StandardCharsets.ISO_8859_1).indexOf(Records.SCHEDULE_FIELD);
        int end = text.length - Link.START.closing().length;
        if (split < 0) {
            throw broken("the revision has no schedule.");
        }
        JsonNode record = Records.read(Arrays.copyOf(text, split));
        Schedule schedule = ScheduleJson.read(Arrays.copyOfRange(text, split + Records.SCHEDULE_FIELD.length(), end));
        checkShop(record.path("shop").asText());
        checkShop(schedule.shop());
        revisions++;
        lastRevision = checkpoint == null ? lastRevision + 1 : schedule.revision();
        if (schedule.revision() != lastRevision || record.path("revision").asLong() != lastRevision) {
            throw broken("revision %s belongs here, and this is another.".formatted(lastRevision));
        }
        if (checkpoint == null
                && !schedule.causes()
                        .equals(causes.stream().map(CloudEvent::cause).toList())) {
            throw broken("the causes of revision %s are not the events applied since the one before."
                    .formatted(lastRevision));
        }
        Rules rules = Rules.of(record.path("version").asText());
        Rebuilt rebuilt = checkpoint == null ? rebuild(record, rules) : restore(checkpoint, record);
        checkpoint = null;
        List<String> faults = Verifier.faults(rebuilt.shop(), schedule, rules);
        if (!faults.isEmpty()) {
            throw broken("the schedule of revision %s is not valid: %s"
                    .formatted(lastRevision, Words.printable(faults.get(0))));
        }
        journal.add(causes, rules, rebuilt, schedule);
        causes.clear();
    }

    private Rebuilt rebuild(JsonNode record, Rules rules) {
        if (journal.state() == null && causes.isEmpty()) {
            throw broken("no event defines the shop before its first revision.");
        }
        if (record.path("forgotten").asLong() > forgotten) {
            forgotten = record.path("forgotten").asLong();
            journal.forget(forgotten);
        }
        Rebuilt rebuilt = Reviser.reapply(journal.state(), causes, journal.context(), rules);
        if (!Link.sha256(ShopJson.write(rebuilt.shop()))
                .equals(record.path("stateHash").asText())) {
            // A later version may write an equal state with other bytes. The schedule must still fit the rebuilt one.
            if (!ProgramVersion.isLater(record.path("version").asText())) {
                throw broken("the events do not give the state that revision %s records.".formatted(lastRevision));
            }
            otherVersions++;
        }
        return rebuilt;
    }

    /** The first revision after a checkpoint has its causes in the archive. Its hash vouches for the checkpoint's state. */
    private Rebuilt restore(JsonNode opening, JsonNode record) {
        Shop state = ShopJson.readStored(Json.bytes(opening.path("state")));
        if (!causes.isEmpty()
                || !Link.sha256(ShopJson.write(state))
                        .equals(record.path("stateHash").asText())) {
            throw broken("the checkpoint's state is not the one that revision %s records.".formatted(lastRevision));
        }
        opening.path("closedOrders").properties().stream()
                .filter(order -> !state.orders().containsKey(order.getKey()))
                .forEach(order -> journal.remember(
                        order.getKey(),
                        order.getValue().path("closure").asText().equals("cancelled")
                                ? Closure.CANCELLED
                                : Closure.FINISHED,
                        order.getValue().path("revision").asLong()));
        return new Rebuilt(state, Map.of(), Set.of());
    }

    private void checkShop(String named) {
        if (applied + rejected + revisions == 0 && shop.isEmpty()) {
            shop = named;
        } else if (!named.equals(shop)) {
            throw broken("the record is of shop %s, and the history of %s."
                    .formatted(Words.quote(named), Words.quote(shop)));
        }
    }

    private BrokenHistoryException broken(String fault) {
        return new BrokenHistoryException(line, fault);
    }
}
