package io.replan.store;

import java.util.stream.Stream;

/** Says that this instance is alive, and takes over what dead ones left. Safety never rests on a lease, only speed. */
public final class Leases {
    private static final int LEASE_SECONDS = 6;

    private final Database database;

    public Leases(Database database) {
        this.database = database;
    }

    public void renew() {
        database.jdbi().useHandle(handle -> handle.execute("""
                insert into lease values (?, now() + make_interval(secs => ?))
                on conflict (instance) do update set until = excluded.until""", database.instance(), LEASE_SECONDS));
    }

    /** Makes this instance's the waiting events and the messages of those whose lease has lapsed; returns how many. */
    public int adoptOrphans() {
        return database.jdbi().withHandle(handle -> {
            handle.execute("delete from lease where until < now()");
            return Stream.of("waiting_event", "outbox")
                    .mapToInt(table -> handle.execute("""
                            update %1$s set instance = ? where ctid = any(array(
                                select ctid from %1$s where instance not in (select instance from lease)
                                for update skip locked))""".formatted(table), database.instance()))
                    .sum();
        });
    }

    /** Lets the others take over at once. */
    public void giveUp() {
        database.jdbi()
                .useHandle(handle -> handle.execute("delete from lease where instance = ?", database.instance()));
    }
}
