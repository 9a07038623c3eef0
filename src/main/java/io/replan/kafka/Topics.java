package io.replan.kafka;

import io.replan.format.Words;
import io.replan.shop.BadInputException;
import io.replan.shop.Limits;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.eclipse.microprofile.config.Config;

/**
 * The three topics.
 *
 * @param partitions of each topic that has to be created
 * @param replicas of each topic that has to be created; 0 for the broker's default
 */
public record Topics(String events, String schedules, String rejected, int partitions, int replicas) {
    public static final Topics DEFAULT = new Topics("shop-events", "shop-schedules", "shop-events-rejected", 6, 0);

    /** What a topic created here takes, and a producer sends: well above the largest event and schedule. */
    static final int LARGEST_RECORD = Math.max(96 << 20, 2 * Limits.CURRENT.eventBytes());

    /** Reads the settings, or throws {@link BadInputException}. */
    public static Topics from(Config config) {
        Topics topics = new Topics(
                name(config, "events", DEFAULT.events),
                name(config, "schedules", DEFAULT.schedules),
                name(config, "rejected", DEFAULT.rejected),
                count(config, "partitions", DEFAULT.partitions),
                count(config, "replicas", DEFAULT.replicas));
        if (Stream.of(topics.events, topics.schedules, topics.rejected)
                        .distinct()
                        .count()
                < 3) {
            throw new BadInputException("REPLAN_TOPICS_*", "Two topics have the same name. Give each its own.");
        }
        return topics;
    }

    public List<String> names() {
        return List.of(events, schedules, rejected);
    }

    /** Creates those that are missing. It asks first, so an account that may not create topics can use existing ones. */
    public void create(Admin admin) throws ExecutionException, InterruptedException {
        for (String name : names()) {
            try {
                if (!exists(admin, name)) {
                    create(admin, name);
                }
            } catch (ExecutionException e) {
                if (!(e.getCause() instanceof TopicExistsException)) {
                    throw e;
                }
            }
        }
    }

    private static boolean exists(Admin admin, String name) throws ExecutionException, InterruptedException {
        try {
            admin.describeTopics(List.of(name)).allTopicNames().get();
            return true;
        } catch (ExecutionException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                return false;
            }
            throw e;
        }
    }

    /** A broker may cap the size of messages, and does not say at what. The last try leaves the size to it. */
    private void create(Admin admin, String name) throws ExecutionException, InterruptedException {
        for (int size : new int[] {LARGEST_RECORD, 8 << 20}) {
            try {
                create(admin, name, Map.of(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, String.valueOf(size)));
                return;
            } catch (ExecutionException e) {
                if (!(e.getCause() instanceof PolicyViolationException
                        || e.getCause() instanceof InvalidConfigurationException
                        || e.getCause() instanceof InvalidRequestException)) {
                    throw e;
                }
            }
        }
        create(admin, name, Map.of());
    }

    private void create(Admin admin, String name, Map<String, String> size)
            throws ExecutionException, InterruptedException {
        Map<String, String> settings = new HashMap<>(size);
        settings.put(
                TopicConfig.CLEANUP_POLICY_CONFIG,
                name.equals(schedules) ? TopicConfig.CLEANUP_POLICY_COMPACT : TopicConfig.CLEANUP_POLICY_DELETE);
        Optional<Short> copies = replicas == 0 ? Optional.empty() : Optional.of((short) replicas);
        admin.createTopics(List.of(new NewTopic(name, Optional.of(partitions), copies).configs(settings)))
                .all()
                .get();
    }

    private static String name(Config config, String setting, String standard) {
        return setting(config, setting, "[A-Za-z0-9._-]{1,249}", "letters, digits, dots, hyphens and underscores")
                .orElse(standard);
    }

    private static int count(Config config, String setting, int standard) {
        return setting(config, setting, "[1-9][0-9]{0,3}", "a whole number from 1 to 9999")
                .map(Integer::parseInt)
                .orElse(standard);
    }

    private static Optional<String> setting(Config config, String setting, String form, String wanted) {
        Optional<String> value = config.getOptionalValue("replan.topics." + setting, String.class);
        if (value.isPresent() && !value.get().matches(form)) {
            throw new BadInputException(
                    "REPLAN_TOPICS_" + setting.toUpperCase(Locale.ROOT),
                    "It is " + Words.quote(value.get()) + ". Give " + wanted + ".");
        }
        return value;
    }
}
