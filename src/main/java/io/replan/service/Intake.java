package io.replan.service;

import io.replan.kafka.ArrivalStore;
import io.replan.kafka.Brokers;
import io.replan.kafka.Topics;
import io.replan.store.Arrival;
import io.replan.store.Inbox;
import io.replan.store.Offsets;
import io.replan.store.Received;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.common.KafkaException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Stores what the consumer reads, and wakes the workers. It never solves and never waits for a shop, so one slow shop
 * stalls no other. It never gives up either, because a refused batch would close the consumer.
 */
@Singleton
final class Intake implements ArrivalStore {
    private static final Logger LOG = Logger.getLogger(Intake.class);
    private static final Duration RETRY = Duration.ofMillis(250);

    /** After so many failures that are no outage, the records themselves are taken to be at fault. */
    private static final int TRIES = 3;

    /** A batch of this size has more records behind it, and so has a shop with so many events in it. */
    private static final int FULL_BATCH = 1000;

    private static final int POURING_EVENTS = 8;

    private final Inbox inbox;
    private final Offsets offsets;
    private final Brokers brokers;
    private final Topics topics;
    private final Backlog backlog;
    private final Workers workers;
    private final Metrics metrics;
    private final Trouble storing = new Trouble("Storing events");
    private final Trouble resuming = new Trouble("Finding where to read on");
    private volatile @Nullable String topicId;
    private volatile boolean stopping;

    Intake(
            Inbox inbox,
            Offsets offsets,
            Brokers brokers,
            Topics topics,
            Backlog backlog,
            Workers workers,
            Metrics metrics) {
        this.inbox = inbox;
        this.offsets = offsets;
        this.brokers = brokers;
        this.topics = topics;
        this.backlog = backlog;
        this.workers = workers;
        this.metrics = metrics;
    }

    @Override
    public boolean store(List<Arrival> arrivals, Map<Integer, Long> reached) {
        for (int refusals = 0; !stopping; Threads.pause(RETRY)) {
            Throwable failure = tryToStore(arrivals, reached);
            if (failure == null) {
                return true;
            }
            refusals = Failures.isOutage(failure) ? 0 : refusals + 1;
            if (refusals > 0 && arrivals.size() > 1) {
                int half = arrivals.size() / 2;
                return store(arrivals.subList(0, half), Map.of())
                        && store(arrivals.subList(half, arrivals.size()), reached);
            }
            // A database that refuses every record refuses this too, and then nothing is given up.
            String reason =
                    "The database refuses it (" + Failures.rootMessage(failure) + "). Correct it, and send it again.";
            if (refusals >= TRIES && tryToStore(List.of(arrivals.get(0).abridged(reason)), reached) == null) {
                return true;
            }
        }
        return false;
    }

    @Override
    public Map<Integer, Long> resume() {
        return surveyPatiently(true);
    }

    @Override
    public void skipped() {
        surveyPatiently(false);
    }

    /** Makes workers wait for what has piled up on the topic, if Kafka can say how much that is. */
    void markWhatPiledUp() {
        try {
            if (!offsets.isCatchingUp()) {
                survey(true);
            }
        } catch (KafkaException e) {
            LOG.debug("Events are stored without waiting for other partitions.", e);
        }
    }

    /** Kafka's id of the topic in which the consumer last found its place; null before it has. */
    @Nullable
    String topicId() {
        return topicId;
    }

    boolean isFailing() {
        return storing.isOn() || resuming.isOn();
    }

    void stop() {
        stopping = true;
    }

    /** Gives the failure, if there is one. */
    private @Nullable Throwable tryToStore(List<Arrival> arrivals, Map<Integer, Long> reached) {
        try {
            if (storing.isOn()) {
                markWhatPiledUp();
            }
            announce(arrivals.size(), inbox.store(arrivals, offsets, reached));
            storing.succeeded();
            return null;
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            storing.failed(e);
            return e;
        }
    }

    private void announce(int arrived, List<Received> fresh) {
        metrics.repeated(arrived - fresh.size());
        fresh.stream()
                .collect(Collectors.groupingBy(Received::shop, LinkedHashMap::new, Collectors.summingInt(one -> 1)))
                .forEach((shop, events) -> {
                    backlog.add(shop, events);
                    if (arrived >= FULL_BATCH && events >= POURING_EVENTS) {
                        workers.wakeSoon(shop, events);
                    } else {
                        workers.wake(shop, events);
                    }
                });
    }

    private Map<Integer, Long> surveyPatiently(boolean seeking) {
        for (; !stopping; Threads.pause(RETRY)) {
            try {
                Survey survey = survey(seeking);
                topicId = seeking ? survey.topicId() : topicId;
                resuming.succeeded();
                return survey.offsets();
            } catch (RuntimeException e) {
                resuming.failed(e);
            }
        }
        return Map.of();
    }

    private record Survey(String topicId, Map<Integer, Long> offsets) {}

    private Survey survey(boolean catchUp) {
        Brokers.Extent extent = brokers.extent();
        List<Offsets.Resumption> resumptions = offsets.resume(extent.topicId(), extent.ranges(), catchUp);
        if (resumptions.stream().anyMatch(Offsets.Resumption::anew)) {
            LOG.warnf(
                    "The topic %s is not the one that was read before, so it is read from its beginning."
                            + " Send again what the old one held unread: a repeat has no effect.",
                    topics.events());
        }
        for (Offsets.Resumption next : resumptions) {
            if (next.missed() > 0) {
                LOG.errorf(
                        "Events are missing: Kafka deleted the offsets %d to %d of %s partition %d before they were stored."
                                + " Send that time's events again, and raise the topic's retention.",
                        next.offset() - next.missed(), next.offset() - 1, topics.events(), next.partition());
            }
        }
        metrics.missed(offsets.missed());
        return new Survey(
                extent.topicId(),
                resumptions.stream()
                        .collect(Collectors.toMap(Offsets.Resumption::partition, Offsets.Resumption::offset)));
    }
}
