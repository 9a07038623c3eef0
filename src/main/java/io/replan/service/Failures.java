package io.replan.service;

import io.replan.format.Words;
import java.sql.SQLException;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;

/** Reads chains of exceptions. */
public final class Failures {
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

    private static Stream<Throwable> chain(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(20);
    }
}
