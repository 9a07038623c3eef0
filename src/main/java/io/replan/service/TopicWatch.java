package io.replan.service;

import io.replan.kafka.Brokers;
import io.replan.kafka.EventConsumer;
import io.replan.kafka.KafkaClients;
import io.replan.kafka.Topics;
import io.replan.service.checks.Finding;
import io.replan.service.checks.KafkaChecks;
import io.replan.store.Deployment;
import io.replan.store.Offsets;
import io.replan.store.ShopStore;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.KafkaException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Every two seconds: sees that Kafka answers, that the topics are the same ones, and that the consumer gets on. */
@Singleton
final class TopicWatch {
    private static final Logger LOG = Logger.getLogger(TopicWatch.class);

    /** Whoever deletes a topic to make it anew has this many looks to do so. */
    private static final int LOOKS_BEFORE_CREATING = 3;

    /** More than it takes to get a dead instance's partitions. */
    private static final int LOOKS_BEFORE_STALLED = 8;

    private final Brokers brokers;
    private final Topics topics;
    private final KafkaClients clients;
    private final EventConsumer consumer;
    private final Intake intake;
    private final Offsets offsets;
    private final Deployment deployment;
    private final ShopStore store;
    private final Metrics metrics;
    private final Trouble reaching = new Trouble("Reaching Kafka");
    private final Trouble creating = new Trouble("Creating a missing topic");
    private final Trouble consuming = new Trouble("Reading the events topic");
    private Map<Integer, Long> positions = Map.of();
    private long steps = -1;
    private int looksWithTopicMissing;
    private int looksStandingStill;
    private @Nullable String schedulesTopic;
    private volatile boolean stopping;

    TopicWatch(
            Brokers brokers,
            Topics topics,
            KafkaClients clients,
            EventConsumer consumer,
            Intake intake,
            Offsets offsets,
            Deployment deployment,
            ShopStore store,
            Metrics metrics) {
        this.brokers = brokers;
        this.topics = topics;
        this.clients = clients;
        this.consumer = consumer;
        this.intake = intake;
        this.offsets = offsets;
        this.deployment = deployment;
        this.store = store;
        this.metrics = metrics;
    }

    boolean reachesKafka() {
        return !reaching.isOn();
    }

    boolean isConsuming() {
        return consumer.hasJoined() && !consumer.isDead() && !consuming.isOn();
    }

    void stop() {
        stopping = true;
    }

    void look() {
        Map<String, String> ids;
        try {
            ids = brokers.topicIds();
            reaching.succeeded();
        } catch (RuntimeException e) {
            if (!stopping) {
                reaching.failed(e);
            }
            return;
        }
        createMissing(ids.keySet());
        followConsumer(ids.getOrDefault(topics.events(), ""));
        try {
            refill(ids.getOrDefault(topics.schedules(), ""));
        } catch (RuntimeException | OutOfMemoryError e) {
            LOG.debug("The schedules topic is looked at again soon.", e);
        }
    }

    private void createMissing(Set<String> existing) {
        List<String> missing =
                topics.names().stream().filter(name -> !existing.contains(name)).toList();
        looksWithTopicMissing = missing.isEmpty() ? 0 : looksWithTopicMissing + 1;
        try {
            if (looksWithTopicMissing >= LOOKS_BEFORE_CREATING) {
                brokers.createMissingTopics();
                LOG.warnf("Created the deleted topic %s again.", String.join(" and ", missing));
            }
            creating.succeeded();
        } catch (RuntimeException e) {
            creating.failed(new KafkaException(
                    "create " + String.join(" and ", missing) + " yourself: " + Failures.rootMessage(e)));
        }
    }

    /** A compacted topic that is made anew has lost the schedules of the shops that are quiet. */
    private void refill(String topicId) {
        if (topicId.isEmpty() || topicId.equals(schedulesTopic)) {
            return;
        }
        String known = deployment.schedulesTopic();
        if (known != null && !known.equals(topicId)) {
            LOG.warnf(
                    "The topic %s is new, so the latest schedules of %d shops are published again.",
                    topics.schedules(), store.publishAllAgain());
        }
        deployment.schedulesAreOn(topicId);
        schedulesTopic = topicId;
    }

    private void followConsumer(String topicId) {
        boolean getsOn = false;
        try {
            if (!topicId.isEmpty() && intake.topicId() != null && !topicId.equals(intake.topicId())) {
                consumer.resume();
            }
            getsOn = consumer.hasJoined() && getsOn();
        } catch (RuntimeException | OutOfMemoryError e) {
            LOG.debug("The consumer's place is not known.", e);
        }
        looksStandingStill = getsOn ? 0 : looksStandingStill + 1;
        if (getsOn) {
            consuming.succeeded();
        } else if (looksStandingStill >= LOOKS_BEFORE_STALLED
                && !consuming.isOn()
                && !intake.isFailing()
                && !stopping) {
            consuming.failed(new KafkaException(cause()));
        }
    }

    /** Whether it has had a batch since the last look, or has nothing to read. */
    private boolean getsOn() {
        long stepsBefore = steps;
        Map<Integer, Long> before = positions;
        Map<Integer, Offsets.@Nullable Range> ranges = brokers.extent().ranges();
        positions = consumer.positions();
        steps = consumer.steps();
        long unread = 0;
        for (Map.Entry<Integer, Long> position : positions.entrySet()) {
            Offsets.Range range = ranges.get(position.getKey());
            unread += range == null ? 0 : Math.max(0, range.end() - position.getValue());
        }
        metrics.unread(unread);
        boolean quiet = steps == stepsBefore && steps % 2 == 0;
        if (quiet && offsets.isCatchingUp()) {
            offsets.nothingMoreBefore(before);
        }
        return !quiet || unread == 0;
    }

    private String cause() {
        try {
            return new KafkaChecks(brokers.admin(), topics, clients.group())
                    .all().stream()
                            .filter(Finding::isFault)
                            .map(Finding::text)
                            .findFirst()
                            .orElse("the consumer gets no records. Run `replan doctor`.");
        } catch (RuntimeException e) {
            return Failures.rootMessage(e);
        }
    }
}
