package io.replan.store;

import io.replan.audit.SettledEvent;
import io.replan.event.ClosedOrders;
import io.replan.event.Closure;
import io.replan.format.CloudEvent;
import io.replan.format.ScheduleJson;
import io.replan.format.Words;
import io.replan.live.ShopState;
import io.replan.live.internal.Past;
import io.replan.shop.Limits;
import io.replan.store.history.History;
import io.replan.store.history.HistoryWriter;
import io.replan.store.history.StoredPast;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** Reads what a shop's worker needs, and commits what it made. */
public final class ShopStore {
    /**
     * What a shop has to do.
     *
     * @param version counts the shop's commits; read before the events, so that a commit in between makes it stale
     * @param isAll whether no more events waited behind these
     */
    public record Work(long version, List<Waiting> waiting, boolean isAll, Hindrance hindrance) {}

    /** Why a shop that has waiting events is given none. */
    public enum Hindrance {
        NONE,
        /** Earlier events of the shop may still be on another partition. */
        CATCHING_UP,
        /** One instance after another has died while it worked on the first event. */
        FATAL_EVENT
    }

    /** Once so many instances have died on the same events, they are tried one by one. */
    private static final int SUSPECT_ATTEMPTS = 2;

    private static final int FATAL_ATTEMPTS = 4;

    /**
     * What became of one waiting record.
     *
     * @param rejection null where it was applied, or waits for an order
     * @param waitsUntil how long it waits for one; null where it does not
     * @param hasWaited it has waited for one, and so is not in the inbox any more
     */
    public record Verdict(
            Waiting waiting,
            @Nullable String rejection,
            @Nullable Long waitsUntil,
            boolean hasWaited) {
        public Verdict(Waiting waiting, @Nullable String rejection) {
            this(waiting, rejection, null, false);
        }
    }

    /**
     * What one turn of a worker made. With no verdicts, it is a background improvement.
     *
     * @param version the one that it started from
     * @param revised null where no event was applied
     * @param reopened the orders that a retraction has taken off the closed ones
     */
    public record Commit(
            String shop,
            long version,
            List<Verdict> verdicts,
            @Nullable ShopState revised,
            Map<String, Closure> closed,
            Set<String> reopened) {

        public Commit(
                String shop,
                long version,
                List<Verdict> verdicts,
                @Nullable ShopState revised,
                Map<String, Closure> closed) {
            this(shop, version, verdicts, revised, closed, Set.of());
        }

        /** The records that leave the inbox. */
        public List<Waiting> taken() {
            return verdicts.stream()
                    .filter(verdict -> !verdict.hasWaited())
                    .map(Verdict::waiting)
                    .toList();
        }
    }

    private static final String VERSION = "coalesce((select version from shop where id = :shop), first_version)";

    private final Database database;
    private final History history;

    public ShopStore(Database database) {
        this.database = database;
        this.history = new History(database.jdbi());
    }

    public Work work(String shop) {
        return work(shop, Inbox.MOST_EVENTS_A_TURN);
    }

    /** With at most so many events. */
    public Work work(String shop, int most) {
        record Front(long version, boolean catchingUp, boolean adopted, int attempts) {}
        return database.inTransaction(handle -> {
            Front front = handle.createQuery("select " + VERSION + ", " + Offsets.CATCHING_UP + """
                            , first.adopted, first.attempts from replan_deployment left join (
                                select adopted, attempts from waiting_event where shop = :shop
                                order by record_time, position limit 1) first on true""")
                    .bind("shop", shop)
                    .map((row, unused) ->
                            new Front(row.getLong(1), row.getBoolean(2), row.getBoolean(3), row.getInt(4)))
                    .one();
            if (front.catchingUp()) {
                return new Work(front.version(), List.of(), false, Hindrance.CATCHING_UP);
            }
            if (front.adopted() && front.attempts() >= FATAL_ATTEMPTS) {
                return new Work(front.version(), List.of(), false, Hindrance.FATAL_EVENT);
            }
            int limit = front.attempts() >= SUSPECT_ATTEMPTS ? 1 : most;
            if (front.adopted()) {
                Inbox.attempt(handle, shop, limit);
            }
            List<Waiting> waiting = Inbox.oldest(handle, shop, limit);
            return new Work(front.version(), waiting, Inbox.leavesRoom(waiting, limit), Hindrance.NONE);
        });
    }

    /** Only the first waiting event, if there is one: whole, or rejected for that reason with only its beginning. */
    public Work first(String shop, @Nullable String abridgedFor) {
        return database.inTransaction(handle -> new Work(
                handle.createQuery("select " + VERSION + " from replan_deployment")
                        .bind("shop", shop)
                        .mapTo(Long.class)
                        .one(),
                abridgedFor == null ? Inbox.oldest(handle, shop, 1) : Inbox.firstAbridged(handle, shop, abridgedFor),
                false,
                Hindrance.NONE));
    }

    /** This instance has outlived its attempt at the shop's first events, so that does not count against them. */
    public void survived(String shop) {
        database.jdbi().useHandle(handle -> Inbox.forgetAttempts(handle, shop));
    }

    /** The shop and its latest schedule; null where it is not defined. */
    public @Nullable ShopState latest(String shop) {
        return history.at(shop, history.latestRevision(shop));
    }

    /** The events that wait for an order, oldest first. */
    public List<Deferrals.Entry> deferred(String shop) {
        return new Deferrals(database).of(shop);
    }

    /** The history that led to a state. It is read only when it is asked. */
    public Past past(ShopState state) {
        return new StoredPast(
                database.jdbi(), state.schedule().shop(), state.schedule().revision());
    }

    /** Asks the database at each question. */
    public ClosedOrders closedOrders(String shop) {
        return order -> database.jdbi()
                .withHandle(handle -> handle.select(
                                "select closure from closed_order where shop = ? and id = ?",
                                shop,
                                Database.storable(order))
                        .mapTo(Closure.class)
                        .findOne())
                .orElse(null);
    }

    /** Asks the database once about the orders that these events bring or list, and about any other at each question. */
    public ClosedOrders closedOrders(String shop, List<CloudEvent> events) {
        Set<String> named = events.stream()
                .filter(event -> event.type().startsWith("order"))
                .flatMap(event -> Stream.concat(
                        Stream.of(event.data()), event.data().path("orders").valueStream()))
                .map(order -> order.path("id").asText())
                .filter(id -> id.length() <= Limits.CURRENT.idLength()
                        && Words.printable(id).equals(id))
                .collect(Collectors.toSet());
        ClosedOrders others = closedOrders(shop);
        if (named.size() < 2) {
            return others;
        }
        Map<String, Closure> closed = database.jdbi()
                .withHandle(handle -> handle.createQuery("""
                        select id, closure from unnest(:ids) as named (id),
                            lateral (select closure from closed_order where shop = :shop and id = named.id limit 1) found""")
                        .bind("shop", shop)
                        .bindArray("ids", String.class, named)
                        .map((row, unused) -> Map.entry(row.getString(1), Closure.valueOf(row.getString(2))))
                        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
        return order -> named.contains(order) ? closed.get(order) : others.find(order);
    }

    /**
     * Stores outcomes, revision and messages together, and raises the version by one. Stores nothing and returns false
     * where another commit came first, or where an improvement would get in the way of a waiting event.
     */
    public boolean commit(Commit commit) {
        return database.inTransaction(handle -> {
            if ((commit.verdicts().isEmpty() && Inbox.hasAny(handle, commit.shop())) || !advance(handle, commit)) {
                return false;
            }
            Deferrals.settle(handle, commit.shop(), commit.verdicts());
            Inbox.remove(handle, commit.shop(), commit.taken());
            reopen(handle, commit.shop(), commit.reopened());
            if (commit.revised() != null) {
                close(
                        handle,
                        commit.shop(),
                        commit.closed(),
                        commit.revised().schedule().revision());
            }
            List<SettledEvent> settled =
                    commit.verdicts().stream().map(ShopStore::settled).toList();
            byte[] published = HistoryWriter.append(handle, commit.shop(), settled, commit.revised());
            Outbox.add(handle, database.instance(), messages(commit, published));
            return true;
        });
    }

    /** Goes through the slow part of a commit and takes it back, to load and compile its code. */
    public void rehearse(ShopState state) {
        database.jdbi().useTransaction(handle -> {
            HistoryWriter.append(handle, UUID.randomUUID().toString(), List.of(), state);
            handle.rollback();
        });
    }

    /** Puts every shop's latest schedule in the outbox once more, and returns how many shops there are. */
    public int publishAllAgain() {
        Set<String> shops = history.shops().keySet();
        shops.forEach(this::publishAgain);
        return shops.size();
    }

    /**
     * Puts a shop's latest schedule in the outbox once more, so that it is the last that a compacted topic keeps. For a
     * shop that is closed or erased, that is the tombstone.
     */
    public void publishAgain(String shop) {
        boolean done = false;
        while (!done) {
            long revision = history.latestRevision(shop);
            byte[] published = history.published(shop, revision);
            Outgoing message = published == null || history.closes(shop, revision)
                    ? Outgoing.tombstone(shop)
                    : Outgoing.schedule(ScheduleJson.read(published), published);
            done = database.inTransaction(handle -> {
                handle.execute("select from shop where id = ? for update", shop);
                boolean stillLatest = !handle.select(
                                "select exists (select from history_revision where shop = ? and revision > ?)",
                                shop,
                                revision)
                        .mapTo(Boolean.class)
                        .one();
                if (stillLatest) {
                    Outbox.add(handle, database.instance(), List.of(message));
                }
                return stillLatest;
            });
        }
    }

    /** A shop with no row is new only at the first version. At another it has been erased meanwhile. */
    private static boolean advance(Handle handle, Commit commit) {
        int changed = handle.createUpdate("""
                        insert into shop select :shop, :version + 1 from replan_deployment where :version = %s
                        on conflict (id) do update set version = excluded.version where shop.version + 1 = excluded.version""".formatted(VERSION))
                .bind("shop", commit.shop())
                .bind("version", commit.version())
                .execute();
        return changed == 1;
    }

    private static void reopen(Handle handle, String shop, Set<String> orders) {
        if (!orders.isEmpty()) {
            handle.createUpdate("delete from closed_order where shop = :shop and id = any(:ids)")
                    .bind("shop", shop)
                    .bindArray("ids", String.class, orders)
                    .execute();
        }
    }

    private static void close(Handle handle, String shop, Map<String, Closure> orders, long revision) {
        if (!orders.isEmpty()) {
            handle.createUpdate(
                            "insert into closed_order select :shop, *, :revision from unnest(:ids, :closures)"
                                    + " on conflict (shop, id) do update set closure = excluded.closure, revision = excluded.revision")
                    .bind("revision", revision)
                    .bind("shop", shop)
                    .bindArray("ids", String.class, orders.keySet())
                    .bindArray(
                            "closures",
                            String.class,
                            orders.values().stream().map(Closure::name).toList())
                    .execute();
        }
    }

    private static SettledEvent settled(Verdict verdict) {
        Received received = verdict.waiting().received();
        return new SettledEvent(
                verdict.waiting().receivedAt(),
                received.postedBy(),
                received.event(),
                received.original(),
                verdict.rejection(),
                verdict.waitsUntil());
    }

    private static List<Outgoing> messages(Commit commit, byte @Nullable [] published) {
        List<Outgoing> messages = new ArrayList<>();
        if (published != null && commit.revised() != null) {
            messages.add(Outgoing.schedule(commit.revised().schedule(), published));
            if (commit.revised().closed()) {
                messages.add(Outgoing.tombstone(commit.shop()));
            }
        }
        for (Verdict verdict : commit.verdicts()) {
            if (verdict.rejection() != null) {
                messages.add(Outgoing.rejection(verdict.waiting(), verdict.rejection()));
            }
        }
        return messages;
    }
}
