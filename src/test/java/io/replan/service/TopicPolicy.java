package io.replan.service;

import java.util.Map;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;

/** What a hosted Kafka may refuse when a topic is created. */
public final class TopicPolicy implements CreateTopicPolicy {
    static final String CAP = "largest.message";

    /** For the brokers of this process. */
    static volatile boolean refusesAll;

    private long cap = Long.MAX_VALUE;

    @Override
    public void configure(Map<String, ?> broker) {
        cap = broker.containsKey(CAP) ? Long.parseLong(broker.get(CAP).toString()) : cap;
    }

    @Override
    public void validate(RequestMetadata topic) {
        long size = Long.parseLong(topic.configs().getOrDefault("max.message.bytes", "0"));
        if (!topic.topic().startsWith("__") && (refusesAll || size > cap)) {
            throw new PolicyViolationException("This topic is not allowed.");
        }
    }

    @Override
    public void close() {}
}
