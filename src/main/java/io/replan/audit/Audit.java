package io.replan.audit;

import com.fasterxml.jackson.databind.JsonNode;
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
import io.replan.shop.internal.Rules;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongConsumer;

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

    private Audit() {}

    /**
     * Throws {@link BrokenHistoryException} at the first fault.
     *
     * @param anchors hashes known from elsewhere, such as from published schedules
     * @param progress told of each revision that holds
     */
    public static Report check(InputStream export, Set<String> anchors, LongConsumer progress) throws IOException {
        Audit audit = new Audit();
        ChainReader chain = new ChainReader(export);
        Set<String> missing = new TreeSet<>(anchors);
        for (ChainReader.Entry entry = chain.next(); entry != null; entry = chain.next()) {
            missing.remove(chain.head().hash());
            audit.take(entry);
            if (entry.isRevision()) {
                progress.accept(audit.revisions);
            }
        }
        if (!audit.causes.isEmpty()) {
            throw audit.broken("this event was applied, and no revision follows it.");
        }
        return new Report(
                audit.shop, audit.applied, audit.rejected, audit.revisions, chain.head(), audit.otherVersions, missing);
    }

    private void take(ChainReader.Entry entry) {
        line = entry.lineNumber();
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
        if (record.path("revision").asLong() != revisions + 1) {
            throw broken("the event names revision %s, and the next is %s."
                    .formatted(record.path("revision"), revisions + 1));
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
        if (schedule.revision() != revisions || record.path("revision").asLong() != revisions) {
            throw broken("revision %s belongs here, and this is another.".formatted(revisions));
        }
        if (!schedule.causes().equals(causes.stream().map(CloudEvent::cause).toList())) {
            throw broken(
                    "the causes of revision %s are not the events applied since the one before.".formatted(revisions));
        }
        Rules rules = Rules.of(record.path("version").asText());
        Rebuilt rebuilt = rebuild(record, rules);
        List<String> faults = Verifier.faults(rebuilt.shop(), schedule, rules);
        if (!faults.isEmpty()) {
            throw broken("the schedule of revision %s is not valid: %s"
                    .formatted(revisions, Words.printable(faults.get(0))));
        }
        journal.add(causes, rules, rebuilt, schedule);
        causes.clear();
    }

    private Rebuilt rebuild(JsonNode record, Rules rules) {
        if (journal.state() == null && causes.isEmpty()) {
            throw broken("no event defines the shop before its first revision.");
        }
        Rebuilt rebuilt = Reviser.reapply(journal.state(), causes, journal.context(), rules);
        if (!Link.sha256(ShopJson.write(rebuilt.shop()))
                .equals(record.path("stateHash").asText())) {
            // A later version may write an equal state with other bytes. The schedule must still fit the rebuilt one.
            if (!ProgramVersion.isLater(record.path("version").asText())) {
                throw broken("the events do not give the state that revision %s records.".formatted(revisions));
            }
            otherVersions++;
        }
        return rebuilt;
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
