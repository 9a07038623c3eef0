package io.replan.store.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.audit.Audit;
import io.replan.audit.SettledEvent;
import io.replan.format.CloudEvent;
import io.replan.format.Json;
import io.replan.format.ShopJson;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jdbi.v3.core.Handle;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class HistoryIT {
    private static final int REVISIONS = 55;
    private static final List<byte[]> PUBLISHED = new ArrayList<>();
    private static final List<byte[]> STATES = new ArrayList<>();

    private static ScratchDatabase database;
    private static History history;

    @BeforeAll
    static void fill() {
        database = new ScratchDatabase();
        history = new History(database.jdbi());
        BusyPlant plant = new BusyPlant("plant", 60);
        database.jdbi().useHandle(handle -> {
            for (int revision = 1; revision <= REVISIONS; revision++) {
                PUBLISHED.add(plant.revise(handle));
                STATES.add(ShopJson.write(plant.state().shop()));
            }
        });
    }

    @AfterAll
    static void stop() throws IOException {
        database.close();
    }

    @Test
    void everyRevisionComesBackExactlyOnEitherSideOfAKey() {
        assertThat(number("SELECT count(DISTINCT key_revision) FROM history_revision"))
                .isBetween(2L, REVISIONS / 2L);
        for (int revision = 1; revision <= REVISIONS; revision++) {
            assertThat(history.published("plant", revision)).isEqualTo(PUBLISHED.get(revision - 1));
            assertThat(history.state("plant", revision)).isEqualTo(STATES.get(revision - 1));
        }
        assertThat(history.published("plant", REVISIONS + 1)).isNull();
    }

    @Test
    void theExportHoldsAndEndsAtTheLastPublishedHead() throws IOException {
        Audit.Report report = audit("plant");
        assertThat(report.revisions()).isEqualTo(REVISIONS);
        assertThat(report.head().hash())
                .isEqualTo(Json.parse(PUBLISHED.get(REVISIONS - 1))
                        .at("/chain/hash")
                        .asText());
    }

    @Test
    void theDatabaseRefusesToRewriteHistory() {
        for (String table : List.of("history_event", "history_revision")) {
            for (String change : List.of("UPDATE %s SET hash = ''", "DELETE FROM %s", "TRUNCATE %s")) {
                assertThatThrownBy(() -> database.jdbi().useHandle(handle -> handle.execute(change.formatted(table))))
                        .hasMessageContaining(table + " is append-only");
            }
        }
    }

    @Test
    void writersAtTheSameTimeLeaveOneChain() throws IOException {
        IntStream.range(0, 4)
                .parallel()
                .forEach(writer -> database.jdbi().useHandle(handle -> {
                    for (int round = 0; round < 10; round++) {
                        refuse(handle, "crowded", Collections.nCopies(15, unreadable(3)));
                    }
                }));
        assertThat(audit("crowded").rejected()).isEqualTo(600);
    }

    @Test
    void anyTextAndAnyBytesAreKept() throws IOException {
        JsonNode data = Json.parse(
                "{\"order\": \"a\\u0000b\", \"reason\": \"\\u0000 \\ud83d\\ude00 \\u2028\", \"n\": 1.50}", 1);
        CloudEvent event = new CloudEvent("s", "1", "operation.started", "odd", 0, data);
        database.jdbi()
                .useHandle(handle -> refuse(
                        handle,
                        "odd",
                        List.of(new SettledEvent(Instant.EPOCH, null, event, new byte[1], "no\0\n"), unreadable(3))));
        List<ObjectNode> entries = new EventLog(database.jdbi())
                .page(new EventLog.Filter("odd"), Page.first(9))
                .entries();
        assertThat(entries.get(0).at("/event/data")).isEqualTo(data);
        assertThat(entries.get(1).path("original").asText()).isEqualTo("AAAA");
        assertThat(audit("odd").rejected()).isEqualTo(2);
    }

    @Test
    void aPageOfLargeEventsEndsEarly() throws IOException {
        database.jdbi().useHandle(handle -> refuse(handle, "large", Collections.nCopies(3, unreadable(2 << 20))));
        EventLog log = new EventLog(database.jdbi());
        Slice<ObjectNode> first = log.page(new EventLog.Filter("large"), Page.first(100));
        Slice<ObjectNode> second = log.page(new EventLog.Filter("large"), first.next());
        assertThat(List.of(first.entries().size(), second.entries().size())).containsExactly(2, 1);
        assertThat(second.next()).isNull();
        assertThat(audit("large").rejected()).isEqualTo(3);
    }

    private static SettledEvent unreadable(int bytes) {
        return new SettledEvent(Instant.EPOCH, null, null, new byte[bytes], "It is no event.");
    }

    private static void refuse(Handle handle, String shop, List<SettledEvent> events) {
        handle.useTransaction(transaction -> HistoryWriter.append(transaction, shop, events, null));
    }

    private static Audit.Report audit(String shop) throws IOException {
        ByteArrayOutputStream export = new ByteArrayOutputStream();
        new Export(database.jdbi(), shop).write(history.head(shop), export);
        return Audit.check(new ByteArrayInputStream(export.toByteArray()), Set.of(), revision -> {});
    }

    private static long number(String sql) {
        return database.jdbi()
                .withHandle(handle -> handle.select(sql).mapTo(Long.class).one());
    }
}
