package io.replan.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.web.access.Refusal;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Lets requests that take much computing use one thread between them, however many people ask. */
final class OneAtATime {
    static final Duration LONGEST_TURN = Duration.ofSeconds(20);

    private static final int MOST_WAITING = 8;

    private final Semaphore turn = new Semaphore(1, true);
    private final String busy;

    /** @param busy what a caller is told while too many wait */
    OneAtATime(String busy) {
        this.busy = busy;
    }

    byte[] answer(Supplier<ObjectNode> work) {
        try {
            if (turn.getQueueLength() >= MOST_WAITING || !turn.tryAcquire(LONGEST_TURN.toSeconds(), TimeUnit.SECONDS)) {
                throw new Refusal(429, busy + " Try again shortly.");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Refusal(503, "The service is stopping. Try again shortly.");
        }
        try {
            return Json.bytes(work.get());
        } finally {
            turn.release();
        }
    }
}
