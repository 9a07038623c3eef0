package io.replan.faults;

import io.replan.testing.RunningService;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Strikes once, at a chosen step of the loop, which it knows by the words that pass between a service and its database.
 *
 * @param words begin the step: part of a statement, or for {@link Moment#AT_COMMIT_OF_READ}, of its answer
 * @param sprung gets the instance that it struck
 */
record Trap(String words, Moment moment, Blow blow, AtomicBoolean armed, CompletableFuture<RunningService> sprung) {
    enum Moment {
        /** The statement does not reach the database before the blow. */
        BEFORE_STATEMENT,
        /** The transaction is open, with all its locks, and its commit is on the way. */
        AT_COMMIT,
        /** The service has read the words, and is about to act on them. */
        AT_COMMIT_OF_READ,
        /** The transaction has committed, and the service does not know. */
        AFTER_COMMIT
    }

    enum Blow {
        KILL,
        CUT,
        PAUSE
    }

    Trap(String words, Moment moment, Blow blow) {
        this(words, moment, blow, new AtomicBoolean(true), new CompletableFuture<>());
    }
}
