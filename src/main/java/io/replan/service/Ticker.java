package io.replan.service;

import io.replan.store.Database;
import io.replan.store.Received;
import io.replan.store.Ticks;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Keeps the plans of quiet shops up with the time. A minute that is missed is made up for by the next. */
@Singleton
final class Ticker {
    private final Ticks ticks;
    private final Backlog backlog;
    private final Workers workers;
    private final Trouble trouble = new Trouble("Storing the clock's ticks");
    private long lastMinute;

    Ticker(Database database, Backlog backlog, Workers workers) {
        this.ticks = new Ticks(database);
        this.backlog = backlog;
        this.workers = workers;
    }

    /** Called often, from one thread at a time. */
    void look() {
        long minute = Instant.now().truncatedTo(ChronoUnit.MINUTES).getEpochSecond();
        if (minute <= lastMinute) {
            return;
        }
        try {
            for (Received tick : ticks.store(minute)) {
                backlog.add(tick.shop(), 1);
                workers.wake(tick.shop(), 1);
            }
            lastMinute = minute;
            trouble.succeeded();
        } catch (RuntimeException e) {
            trouble.failed(e);
        }
    }
}
