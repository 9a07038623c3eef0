package io.replan.service;

import io.replan.kafka.Publisher;
import io.replan.store.Outbox;
import io.replan.store.Outgoing;
import io.replan.store.ShopStore;
import jakarta.inject.Singleton;
import java.time.Duration;

/** Publishes the outbox, in two lanes, so that schedules never wait behind rejections. */
@Singleton
final class Relay {
    private final Lane schedules;
    private final Lane rejections;

    Relay(Outbox outbox, ShopStore store, Publisher publisher) {
        schedules = new Lane(Outgoing.Kind.SCHEDULE, "schedules", outbox, store, publisher);
        rejections = new Lane(Outgoing.Kind.REJECTION, "rejections", outbox, store, publisher);
    }

    void wake() {
        schedules.wake();
        rejections.wake();
    }

    /** Wakes only the lanes for which the commit has left something. */
    void wake(ShopStore.Commit commit) {
        if (commit.revised() != null) {
            schedules.wake();
        }
        if (commit.verdicts().stream().anyMatch(verdict -> verdict.rejection() != null)) {
            rejections.wake();
        }
    }

    void stop(Duration patience) {
        wake();
        long began = System.nanoTime();
        while (!(schedules.isIdle() && rejections.isIdle()) && System.nanoTime() - began < patience.toNanos()) {
            Threads.pause(Duration.ofMillis(10));
        }
        schedules.stop();
        rejections.stop();
    }
}
