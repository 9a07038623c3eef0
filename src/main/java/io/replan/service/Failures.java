package io.replan.service;

import io.replan.format.Words;
import java.sql.SQLException;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.jdbi.v3.core.ConnectionException;

/** Reads chains of exceptions. */
public final class Failures {
    /**
     * The classes of SQLSTATE that tell of the database and not of the data: connection, transaction state, login, missing
     * database or schema, conflict, privileges or missing table, resources, locks, an operator's act, system, corruption.
     */
    private static final Pattern OUTAGE = Pattern.compile("null|(08|25|26|28|3D|3F|40|42|53|55|57|58|F0|XX).*");

    private Failures() {}

    /** What the first cause says, on one line. The wrappers around it may quote a whole statement and its data. */
    public static String rootMessage(Throwable failure) {
        Throwable root = chain(failure).reduce((outer, inner) -> inner).orElse(failure);
        return Words.printable(
                Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName()));
    }

    /** Whether it comes from PostgreSQL or Kafka, so that a stack trace would tell nothing. */
    static boolean isOutside(Throwable failure) {
        return chain(failure).anyMatch(cause -> cause instanceof SQLException || cause instanceof KafkaException);
    }

    /** Whether it would have come with any event, and passes once PostgreSQL or Kafka is mended. */
    static boolean isOutage(Throwable failure) {
        return chain(failure)
                .anyMatch(cause -> cause instanceof KafkaException
                        || cause instanceof ConnectionException
                        || (cause instanceof SQLException refusal
                                && OUTAGE.matcher(String.valueOf(refusal.getSQLState()))
                                        .matches()));
    }

    private static Stream<Throwable> chain(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(20);
    }
}
