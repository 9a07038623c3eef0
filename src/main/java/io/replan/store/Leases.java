package io.replan.store;

/** Says that this instance is alive, and takes over what dead ones left. Safety never rests on a lease, only speed. */
public final class Leases {
    private static final int LEASE_SECONDS = 6;
    private static final int MOST_AT_ONCE = 50_000;

    private final Database database;

    public Leases(Database database) {
        this.database = database;
    }

    public void renew() {
        database.jdbi().useHandle(handle -> handle.execute("""
                insert into lease values (?, now() + make_interval(secs => ?))
                on conflict (instance) do update set until = excluded.until""", database.instance(), LEASE_SECONDS));
    }

    /** Whether no living instance comes before this one, for work that one of them is enough for. */
    public boolean isFirst() {
        return database.jdbi()
                .withHandle(handle -> handle.select(
                                "select not exists (select from lease where instance < ? and until > now())",
                                database.instance())
                        .mapTo(Boolean.class)
                        .one());
    }

    /** Ends the leases that have lapsed, and returns whether there were any. */
    public boolean endLapsed() {
        return database.jdbi().withHandle(handle -> handle.execute("delete from lease where until < now()") > 0);
    }

    /** Makes this instance's the waiting events and the messages of those that have no lease; returns how many. */
    public int adoptOrphans() {
        return adopt("waiting_event", ", adopted = true") + adopt("outbox", "");
    }

    private int adopt(String table, String more) {
        return database.jdbi()
                .withHandle(handle -> handle.execute("""
                update %1$s set instance = ?%2$s where ctid = any(array(
                    select ctid from %1$s where instance not in (select instance from lease)
                    limit ? for update skip locked))""".formatted(table, more), database.instance(), MOST_AT_ONCE));
    }

    /** Lets the others take over at once. */
    public void giveUp() {
        database.jdbi()
                .useHandle(handle ->
                        handle.execute("update lease set until = '-infinity' where instance = ?", database.instance()));
    }
}
