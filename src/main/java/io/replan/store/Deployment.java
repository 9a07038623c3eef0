package io.replan.store;

import org.jspecify.annotations.Nullable;

/** What the instances of one deployment share, besides their shops. */
public final class Deployment {
    private final Database database;

    public Deployment(Database database) {
        this.database = database;
    }

    /** The key with which the HTTP route vouches for who posted an event. */
    public byte[] sealKey() {
        return database.jdbi()
                .withHandle(handle -> handle.select("select seal_key from replan_deployment")
                        .mapTo(byte[].class)
                        .one());
    }

    /** Kafka's id of the topic that has every shop's latest schedule; null where that is not known. */
    public @Nullable String schedulesTopic() {
        return database.jdbi()
                .withHandle(handle -> handle.select("select schedules_topic from replan_deployment")
                        .mapTo(String.class)
                        .one());
    }

    public void schedulesAreOn(String topicId) {
        database.jdbi()
                .useHandle(handle -> handle.execute("update replan_deployment set schedules_topic = ?", topicId));
    }
}
