package io.replan.service;

import io.replan.kafka.ArrivalStore;
import io.replan.store.Arrival;
import io.replan.store.Inbox;
import io.replan.store.Received;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/** Stores what the consumer reads, and wakes the workers. It never solves, so one slow shop stalls no other. */
@Singleton
final class Intake implements ArrivalStore {
    private static final Duration RETRY = Duration.ofMillis(250);

    private final Inbox inbox;
    private final Backlog backlog;
    private final Workers workers;
    private final Metrics metrics;
    private final Trouble trouble = new Trouble("Storing events");
    private volatile boolean stopping;

    Intake(Inbox inbox, Backlog backlog, Workers workers, Metrics metrics) {
        this.inbox = inbox;
        this.backlog = backlog;
        this.workers = workers;
        this.metrics = metrics;
    }

    /** It never gives up, because a refused batch would close the consumer. */
    @Override
    public boolean store(List<Arrival> arrivals) {
        while (!stopping) {
            if (!backlog.isFull() && tryToStore(arrivals)) {
                return true;
            }
            Threads.pause(RETRY);
        }
        return false;
    }

    boolean isFailing() {
        return trouble.isOn();
    }

    void stop() {
        stopping = true;
    }

    private boolean tryToStore(List<Arrival> arrivals) {
        try {
            List<Received> fresh = inbox.store(arrivals);
            trouble.succeeded();
            backlog.add(fresh.size());
            metrics.repeated(arrivals.size() - fresh.size());
            fresh.stream()
                    .collect(Collectors.groupingBy(Received::shop, LinkedHashMap::new, Collectors.summingInt(one -> 1)))
                    .forEach(workers::wake);
            return true;
        } catch (RuntimeException e) {
            trouble.failed(e);
            return false;
        }
    }
}
