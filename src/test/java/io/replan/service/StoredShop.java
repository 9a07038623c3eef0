package io.replan.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.format.CloudEvent;
import io.replan.format.CloudEvents;
import io.replan.live.Reviser;
import io.replan.solver.Planner;
import io.replan.solver.model.Budget;
import io.replan.store.Archives;
import io.replan.store.Arrival;
import io.replan.store.Database;
import io.replan.store.Digests;
import io.replan.store.Inbox;
import io.replan.store.Received;
import io.replan.store.ShopStore;
import io.replan.store.history.Export;
import io.replan.store.history.History;
import io.replan.testing.Traffic.Sent;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;

/** One shop on a real database, driven step by step: intake, worker and relay with no Kafka and no threads. */
public final class StoredShop {
    private final Reviser reviser = new Reviser(new Planner((shop, failure) -> {
        throw new AssertionError(failure);
    }));
    private final Database database;
    private final ShopStore store;
    private final String shop;
    private ShopVersion known;

    public StoredShop(Jdbi jdbi, String shop) {
        this.database = new Database(jdbi, UUID.randomUUID());
        this.store = new ShopStore(database);
        this.shop = shop;
        this.known = new ShopVersion(shop, -1, null);
    }

    public Database database() {
        return database;
    }

    /** Settles these together, and gives the reasons of those that were rejected. */
    public List<String> send(Sent... events) {
        new Inbox(database).store(Stream.of(events).map(this::arrival).toList());
        List<String> reasons = new ArrayList<>();
        for (boolean more = true; more; ) {
            ShopStore.Work work = store.work(shop);
            if (known.version() != work.version()) {
                known = new ShopVersion(shop, work.version(), store.latest(shop));
            }
            if (work.waiting().isEmpty()) {
                break;
            }
            ShopStore.Commit commit =
                    new Settlement(reviser, known, store, policy -> Budget.of(Duration.ZERO)).of(work.waiting(), false);
            assertThat(store.commit(commit)).isTrue();
            known = new ShopVersion(
                    shop, work.version() + 1, commit.revised() == null ? known.state() : commit.revised());
            commit.verdicts().stream()
                    .map(ShopStore.Verdict::rejection)
                    .filter(Objects::nonNull)
                    .forEach(reasons::add);
            more = !work.isAll() || commit.taken().size() < work.waiting().size();
        }
        database.jdbi()
                .useHandle(handle -> handle.execute(
                        "delete from outbox where kind in ('SCHEDULE', 'REJECTION') and shop = ?", shop));
        return reasons;
    }

    public Path export(Path file) throws IOException {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
            new Export(database.jdbi(), shop).write(new History(database.jdbi()).head(shop), out);
        }
        return file;
    }

    /** Archives all that may go, and gives the new files. */
    public List<Path> archive(Path folder) throws IOException {
        Archives archives = new Archives(database, folder);
        List<Path> files = new ArrayList<>();
        while (archives.archiveNext(shop, Instant.now()).map(files::add).isPresent()) {
            assertThat(files).doesNotHaveDuplicates();
        }
        return files;
    }

    private Arrival arrival(Sent sent) {
        CloudEvent event = CloudEvents.fromRecord(sent.value(), Map.of(), 0);
        return new Arrival(
                new Received(shop, new Received.Origin("shop-events", 0, 0), null, sent.value(), event, null),
                Digests.ofParts(
                        event.source().getBytes(StandardCharsets.UTF_8),
                        event.id().getBytes(StandardCharsets.UTF_8)),
                Digests.ofParts(sent.value()),
                0);
    }
}
