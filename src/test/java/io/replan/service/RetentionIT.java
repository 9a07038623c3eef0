package io.replan.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.replan.store.Archives;
import io.replan.store.Erasure;
import io.replan.store.ShopStore;
import io.replan.store.ShopTransfer;
import io.replan.store.history.History;
import io.replan.store.history.ScratchDatabase;
import io.replan.testing.Outcome;
import io.replan.testing.Program;
import io.replan.testing.Traffic;
import io.replan.testing.Traffic.Sent;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Archiving, moving and erasing, on real databases. */
class RetentionIT {
    private static final String ORDER = "{\"id\": \"again\", \"operations\": [{\"id\": \"a\", \"duration\": 1}]}";
    private static ScratchDatabase server;
    private static Handle session;
    private static Jdbi database;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() {
        server = new ScratchDatabase();
        session = server.jdbi().open();
        database = Jdbi.create(session.getConnection());
    }

    @AfterAll
    static void stop() throws IOException {
        session.close();
        server.close();
    }

    @Test
    void archivesAndRemainderVerifyAloneAndTogetherAndTheShopGoesOn() throws IOException {
        Traffic traffic = Traffic.small("Plant/A");
        StoredShop shop = new StoredShop(database, traffic.shop());
        shop.send(
                traffic.defined(Duration.ZERO, Duration.ZERO),
                traffic.event("order.arrived", ORDER),
                traffic.event("order.cancelled", "{\"id\": \"again\"}"));
        run(shop, traffic, 9000);
        assertThat(shop.archive(folder)).as("all can still be retracted").isEmpty();
        Sent mistake = traffic.event(
                "order.changed",
                "{\"id\": \"%s\", \"weight\": 77}"
                        .formatted(traffic.openOrders().iterator().next()));
        shop.send(mistake);
        run(shop, traffic, 4000);
        // It applies only while the order is known to be closed, and must verify after that is forgotten.
        assertThat(shop.send(traffic.event("orders.synced", "{\"orders\": [" + ORDER + "]}")))
                .isEmpty();
        assertThat(new Archives(shop.database(), folder)
                        .archiveNext(traffic.shop(), Instant.now().minusSeconds(3600)))
                .as("too young")
                .isEmpty();

        List<Path> parts = new ArrayList<>(shop.archive(folder));
        assertThat(parts).hasSize(1);
        assertThat(verify(List.of(shop.export(folder.resolve("early.jsonl")))).result())
                .contains("begins at a checkpoint");
        assertThat(shop.send(traffic.event("order.arrived", ORDER)))
                .as("the id is free again")
                .isEmpty();
        run(shop, traffic, 5900);
        parts.addAll(shop.archive(folder));
        assertThat(shop.send(traffic.retraction(mistake.id())))
                .as("almost 10,000 events back")
                .isEmpty();
        run(shop, traffic, 6000);
        parts.addAll(shop.archive(folder));
        assertThat(rows("history_event", traffic.shop(), "id = '" + mistake.id() + "'"))
                .as("its retraction is kept")
                .isOne();
        run(shop, traffic, 6000);
        parts.addAll(shop.archive(folder));
        parts.add(shop.export(folder.resolve("rest.jsonl")));

        for (Path part : parts) {
            verify(List.of(part)).result();
        }
        assertThat(verify(parts).result())
                .contains("30,907 events applied, 0 refused")
                .doesNotContain("checkpoint");
        assertThat(verify(List.of(parts.get(0), folder.resolve("early.jsonl"))).result())
                .doesNotContain("checkpoint");
        assertThat(verify(List.of(parts.get(0), parts.get(2))).err()).contains("Give every part");
        for (String table : List.of("history_event", "seen_event")) {
            assertThat(rows(table, traffic.shop(), "true")).as(table).isBetween(10_000L, 13_000L);
        }
        assertThat(rows("closed_order", traffic.shop(), "true")).isLessThan(3500);
        assertThat(new History(database).shops()).containsKey(traffic.shop());

        Path rest = parts.get(parts.size() - 1);
        Files.writeString(rest, Files.readString(rest).replaceFirst("\"m0\"}", "\"m0\",\"group\":\"x\"}"));
        assertThat(verify(List.of(rest)).err()).contains("checkpoint's state");
        assertThatThrownBy(() -> session.execute("delete from history_event")).hasMessageContaining("append-only");
        movesAndIsErased(traffic, shop, parts.subList(0, parts.size() - 1));
    }

    private void movesAndIsErased(Traffic traffic, StoredShop shop, List<Path> archives) throws IOException {
        String id = traffic.shop();
        Sent last = traffic.event("shop.changed", "{\"policy\": {\"waitForOrders\": 600}}");
        shop.send(last, traffic.event("order.held", "{\"id\": \"late\"}"));
        Path file = folder.resolve("shop.zip");
        Program.run(server.settings(), "export-shop", id, file.toString()).result();

        try (ScratchDatabase other = new ScratchDatabase();
                Handle there = other.jdbi().open()) {
            StoredShop moved = new StoredShop(Jdbi.create(there.getConnection()), id);
            byte[] whole = Files.readAllBytes(file);
            for (byte[] damaged : List.of(Arrays.copyOf(whole, whole.length / 2), new byte[0], flipped(whole))) {
                assertThatThrownBy(() -> new ShopTransfer(moved.database()).load(new ByteArrayInputStream(damaged)))
                        .hasMessageContaining("damaged");
            }
            Program.run(other.settings(), "import-shop", file.toString()).result();
            assertThatThrownBy(() -> new ShopTransfer(moved.database()).load(new ByteArrayInputStream(whole)))
                    .hasMessageContaining("already");

            assertThat(there.select("select count(*) from outbox")
                            .mapTo(Long.class)
                            .one())
                    .isOne();
            assertThat(moved.export(folder.resolve("there.jsonl")))
                    .hasSameBinaryContentAs(shop.export(folder.resolve("here.jsonl")));
            assertThat(moved.send(
                            last,
                            traffic.event("order.arrived", ORDER.replace("again", "late")),
                            traffic.retraction(last.id())))
                    .isEmpty();
            List<Path> parts = new ArrayList<>(archives);
            parts.add(moved.export(folder.resolve("there.jsonl")));
            assertThat(verify(parts).result())
                    .as("with the event that waited, and not the repeat")
                    .contains("30,911 events applied");
        }

        Erasure erasure = new Erasure(shop.database());
        assertThat(erasure.erase(id)).isEqualTo(Erasure.Result.STILL_OPEN);
        assertThat(shop.send(traffic.event("shop.closed", "{}")))
                .singleElement()
                .asString()
                .contains("closed before its order came");
        ShopStore store = new ShopStore(shop.database());
        ShopStore.Commit stale =
                new ShopStore.Commit(id, store.work(id).version(), List.of(), store.latest(id), Map.of());
        assertThat(erasure.erase(id)).isEqualTo(Erasure.Result.ERASED);
        assertThat(store.commit(stale)).isFalse();
        assertThat(session.select(
                                "select table_name from information_schema.columns where table_schema = 'public' and column_name = 'shop'")
                        .mapTo(String.class)
                        .list())
                .isNotEmpty()
                .allSatisfy(
                        table -> assertThat(rows(table, id, "true")).as(table).isZero());
    }

    @Test
    void anIdThatOnlyEverGetsRejectionsIsBoundedToo() throws IOException {
        Traffic traffic = Traffic.small("misspelt");
        StoredShop shop = new StoredShop(database, traffic.shop());
        assertThat(shop.send(Stream.generate(traffic::tick).limit(2500).toArray(Sent[]::new)))
                .hasSize(2500);
        List<Path> parts = new ArrayList<>(shop.archive(folder));
        assertThat(rows("history_event", "misspelt", "true")).isOne();

        shop.send(traffic.defined(Duration.ZERO, Duration.ZERO));
        parts.add(shop.export(folder.resolve("rest.jsonl")));
        assertThat(verify(parts).result()).contains("1 events applied, 2,500 refused");
        assertThat(verify(parts.subList(1, 2)).result()).contains("1 events applied, 1 refused");
    }

    @Test
    void nothingIsCutUnlessItsArchiveIsWritten() throws IOException {
        Traffic traffic = Traffic.small("unwritten");
        StoredShop shop = new StoredShop(database, traffic.shop());
        shop.send(Stream.generate(traffic::tick).limit(2500).toArray(Sent[]::new));
        Files.writeString(folder.resolve("unwritten"), "in the way");

        assertThatThrownBy(() -> shop.archive(folder)).isInstanceOf(IOException.class);
        assertThat(rows("history_event", "unwritten", "true")).isEqualTo(2500);
    }

    private static void run(StoredShop shop, Traffic traffic, int events) {
        for (int sent = 0; sent < events; sent += 50) {
            assertThat(shop.send(Stream.generate(traffic::next).limit(50).toArray(Sent[]::new)))
                    .isEmpty();
        }
    }

    private static byte[] flipped(byte[] whole) {
        byte[] copy = whole.clone();
        copy[copy.length / 2] ^= 1;
        return copy;
    }

    private static Outcome verify(List<Path> parts) {
        return Outcome.ofReplan(
                Stream.concat(Stream.of("verify"), parts.stream()).toArray());
    }

    private static long rows(String table, String shop, String condition) {
        return session.select("select count(*) from " + table + " where shop = ? and " + condition, shop)
                .mapTo(Long.class)
                .one();
    }
}
