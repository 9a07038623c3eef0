package io.replan.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.zip.Deflater;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.eclipse.microprofile.config.Config;

/** Makes clients from the standard settings: {@code KAFKA_SECURITY_PROTOCOL} is a client's {@code security.protocol}. */
public final class KafkaClients {
    private static final String PREFIX = "kafka.";
    private static final Set<String> FIXED_FOR_CONSUMER = Set.of(
            "key.deserializer", "value.deserializer", "auto.offset.reset", "allow.auto.create.topics", "client.id");

    private final Map<String, String> settings;

    private KafkaClients(Map<String, String> settings) {
        this.settings = settings;
    }

    public static KafkaClients from(Config config) {
        Map<String, String> settings = new HashMap<>();
        for (String name : config.getPropertyNames()) {
            String dotted = name.toLowerCase(Locale.ROOT).replace('_', '.');
            if (dotted.startsWith(PREFIX)) {
                // An empty value counts: it is how a client is told not to check the broker's host name.
                String value = config.getConfigValue(dotted).getValue();
                if (value != null) {
                    settings.put(dotted.substring(PREFIX.length()), value);
                }
            }
        }
        return new KafkaClients(settings);
    }

    public String address() {
        return settings.getOrDefault("bootstrap.servers", "");
    }

    /** The address and the credentials, for a client of the caller's own. */
    public Properties connection() {
        Properties connection = with(Map.of());
        connection.keySet().removeIf(name -> name.toString().startsWith("group."));
        return connection;
    }

    /** A client whose calls fail after {@code patience}. */
    public Admin admin(Duration patience) {
        Properties all = with(Map.of());
        all.put("default.api.timeout.ms", String.valueOf(patience.toMillis()));
        all.put("request.timeout.ms", String.valueOf(patience.toMillis()));
        return Admin.create(all);
    }

    /** The consumer group. */
    public String group() {
        return settings.getOrDefault("group.id", "replan");
    }

    Producer<byte[], byte[]> producer(String name) {
        return producer(name, Deflater.BEST_SPEED);
    }

    Producer<byte[], byte[]> producer(String name, int gzipLevel) {
        Properties all = with(Map.of(
                "linger.ms", "0",
                "batch.size", "65536",
                // The one codec that every client reads without a further library.
                "compression.type", "gzip",
                "compression.gzip.level", String.valueOf(gzipLevel),
                // This is checked before compression, and the broker's limit after it.
                "max.request.size", String.valueOf(Topics.LARGEST_RECORD),
                "buffer.memory", String.valueOf(Topics.LARGEST_RECORD),
                "max.block.ms", "5000",
                "request.timeout.ms", "10000",
                // Forgetting an idle topic would make the next send wait for its metadata.
                "metadata.max.idle.ms", String.valueOf(Duration.ofDays(365).toMillis())));
        all.putIfAbsent(
                "delivery.timeout.ms",
                String.valueOf(millis(all, "linger.ms") + millis(all, "request.timeout.ms") + 5000));
        all.put("client.id", settings.getOrDefault("client.id", "replan") + "-" + name);
        all.put("acks", "all");
        all.put("enable.idempotence", "true");
        all.remove("transactional.id");
        return new KafkaProducer<>(all, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** The channel's settings under the user's, but for those on which the guarantees rest. */
    Map<String, Object> consumer(Map<String, Object> channel) {
        Map<String, Object> all = new HashMap<>(channel);
        settings.forEach((name, value) -> {
            if (!FIXED_FOR_CONSUMER.contains(name)) {
                all.put(name, value);
            }
        });
        all.put("enable.auto.commit", "false");
        if ("consumer".equalsIgnoreCase(settings.get("group.protocol"))) {
            // Under this protocol the broker decides these, and the client refuses them.
            all.keySet()
                    .removeAll(Set.of("session.timeout.ms", "heartbeat.interval.ms", "partition.assignment.strategy"));
        }
        return all;
    }

    /** The client itself refuses what is no number. */
    private static long millis(Properties all, String name) {
        String text = all.getProperty(name).strip();
        return text.matches("[0-9]{1,9}") ? Long.parseLong(text) : 0;
    }

    private Properties with(Map<String, String> defaults) {
        Properties all = new Properties();
        all.putAll(defaults);
        all.putAll(settings);
        return all;
    }
}
