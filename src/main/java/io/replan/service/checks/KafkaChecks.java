package io.replan.service.checks;

import static java.util.Objects.requireNonNull;

import io.replan.kafka.Brokers;
import io.replan.kafka.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.MemberToRemove;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Checks the topics and this account's rights. It changes nothing, and throws where Kafka does not answer. */
public final class KafkaChecks {
    private static final Duration SHORTEST_RETENTION = Duration.ofDays(1);

    private final Admin admin;
    private final Topics topics;
    private final String group;
    private final List<Finding> findings = new ArrayList<>();

    public KafkaChecks(Admin admin, Topics topics, String group) {
        this.admin = admin;
        this.topics = topics;
        this.group = group;
    }

    public List<Finding> all() {
        findings.clear();
        topics.names().forEach(this::checkTopic);
        checkGroup();
        return List.copyOf(findings);
    }

    private void checkTopic(String name) {
        TopicDescription topic;
        try {
            topic = requireNonNull(Brokers.answer(admin.describeTopics(
                                    List.of(name), new DescribeTopicsOptions().includeAuthorizedOperations(true))
                            .allTopicNames())
                    .get(name));
        } catch (UnknownTopicOrPartitionException e) {
            findings.add(Finding.warning(
                    "The topic %s is missing. Create it, or grant CREATE and Replan will.".formatted(name)));
            return;
        } catch (TopicAuthorizationException e) {
            checkRights(name, Set.of());
            return;
        }
        // A broker that does not tell gives no set, or an empty one.
        if (topic.authorizedOperations() != null
                && !topic.authorizedOperations().isEmpty()) {
            checkRights(name, topic.authorizedOperations());
        }
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, name);
        try {
            Config settings = requireNonNull(
                    Brokers.answer(admin.describeConfigs(List.of(resource)).all())
                            .get(resource));
            checkCleanup(name, settings);
            checkCopies(topic, settings);
        } catch (AuthorizationException
                | InvalidRequestException
                | org.apache.kafka.common.errors.UnsupportedVersionException e) {
            findings.add(Finding.warning(
                    "The settings of the topic %s cannot be checked. Grant DESCRIBE_CONFIGS on it.".formatted(name)));
        }
    }

    private void checkRights(String name, Set<AclOperation> rights) {
        boolean events = name.equals(topics.events());
        AclOperation needed = events ? AclOperation.READ : AclOperation.WRITE;
        if (!rights.contains(needed)) {
            String text = "This account lacks %1$s on the topic %2$s. Grant it %1$s there.".formatted(needed, name);
            // Rejections wait in the database meanwhile, and hold nothing up.
            findings.add(name.equals(topics.rejected()) ? Finding.warning(text) : Finding.fault(text));
        } else if (events && !rights.contains(AclOperation.WRITE)) {
            findings.add(Finding.warning(
                    "This account lacks WRITE on the topic %s, so the board and the HTTP route cannot send events. Grant it."
                            .formatted(name)));
        } else {
            findings.add(Finding.ok("This account may use the topic %s.".formatted(name)));
        }
    }

    private void checkCleanup(String name, Config settings) {
        String policy = value(settings, TopicConfig.CLEANUP_POLICY_CONFIG, "delete");
        boolean compacted = policy.contains(TopicConfig.CLEANUP_POLICY_COMPACT);
        if (name.equals(topics.schedules())) {
            if (policy.contains(TopicConfig.CLEANUP_POLICY_DELETE)) {
                findings.add(Finding.warning(
                        "The topic %s has cleanup.policy=%s, so a quiet shop's schedule expires. Set cleanup.policy=compact."
                                .formatted(name, policy)));
            }
        } else if (compacted) {
            String text =
                    "The topic %s is compacted, so Kafka drops all but each shop's last record, read or not. Set cleanup.policy=delete."
                            .formatted(name);
            findings.add(name.equals(topics.events()) ? Finding.fault(text) : Finding.warning(text));
        } else if (name.equals(topics.events())) {
            checkRetention(name, settings);
        }
    }

    private void checkRetention(String name, Config settings) {
        long millis = Long.parseLong(value(settings, TopicConfig.RETENTION_MS_CONFIG, "-1"));
        long bytes = Long.parseLong(value(settings, TopicConfig.RETENTION_BYTES_CONFIG, "-1"));
        if (millis >= 0 && millis < SHORTEST_RETENTION.toMillis()) {
            findings.add(Finding.warning(
                    "The topic %s has retention.ms=%d, so a longer outage loses events. Raise it above your longest outage and the age of your backups."
                            .formatted(name, millis)));
        } else if (bytes >= 0) {
            findings.add(Finding.warning(
                    "The topic %s has retention.bytes=%d, so a flood during an outage loses events. Set it to -1."
                            .formatted(name, bytes)));
        } else {
            findings.add(Finding.ok("The topic %s keeps events %s, which must outlast any outage and your backups."
                    .formatted(
                            name,
                            millis < 0
                                    ? "for good"
                                    : "for " + Duration.ofMillis(millis).toHours() + " hours")));
        }
    }

    /** A single broker has no choice. */
    private void checkCopies(TopicDescription topic, Config settings) {
        int copies = topic.partitions().get(0).replicas().size();
        boolean single = copies == 1
                || value(settings, TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, "2").equals("1");
        if (single && Brokers.answer(admin.describeCluster().nodes()).size() >= 3) {
            findings.add(Finding.warning(
                    "The topic %s acknowledges a record that only one broker has. Give it 3 replicas and min.insync.replicas=2."
                            .formatted(topic.name())));
        }
    }

    /** Kafka tells a group's rights only once it exists. Removing a member that it never had needs READ, and does nothing. */
    private void checkGroup() {
        try {
            Brokers.answer(admin.removeMembersFromConsumerGroup(
                            group,
                            new RemoveMembersFromConsumerGroupOptions(
                                    List.of(new MemberToRemove("check-" + UUID.randomUUID()))))
                    .all());
        } catch (GroupAuthorizationException e) {
            findings.add(Finding.fault(
                    "This account lacks READ on the consumer group %s. Grant it READ there, or name another in KAFKA_GROUP_ID."
                            .formatted(group)));
            return;
        } catch (org.apache.kafka.common.errors.TimeoutException e) {
            findings.add(Finding.warning(
                    "The consumer group %s has no coordinator. See that the brokers can meet offsets.topic.replication.factor."
                            .formatted(group)));
            return;
        } catch (KafkaException noSuchMember) {
            // The broker looks at the rights first.
        }
        findings.add(Finding.ok("This account may use the consumer group %s.".formatted(group)));
    }

    private static String value(Config settings, String name, String standard) {
        ConfigEntry entry = settings.get(name);
        return entry == null || entry.value() == null ? standard : entry.value();
    }
}
