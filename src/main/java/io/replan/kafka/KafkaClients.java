package io.replan.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.eclipse.microprofile.config.Config;

/** Makes clients from the standard settings: {@code KAFKA_SECURITY_PROTOCOL} is a client's {@code security.protocol}. */
public final class KafkaClients {
    private static final String PREFIX = "kafka.";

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

    Producer<byte[], byte[]> producer(String name) {
        Properties all = with(Map.of(
                "linger.ms", "0",
                "batch.size", "65536",
                "compression.type", "zstd",
                // This is checked before compression, and the broker's limit after it.
                "max.request.size", String.valueOf(Topics.LARGEST_RECORD),
                "buffer.memory", String.valueOf(Topics.LARGEST_RECORD),
                "max.block.ms", "5000",
                "request.timeout.ms", "10000",
                "delivery.timeout.ms", "15000",
                // Forgetting an idle topic would make the next send wait for its metadata.
                "metadata.max.idle.ms", String.valueOf(Duration.ofDays(365).toMillis())));
        all.put("client.id", settings.getOrDefault("client.id", "replan") + "-" + name);
        all.put("acks", "all");
        all.put("enable.idempotence", "true");
        return new KafkaProducer<>(all, new ByteArraySerializer(), new ByteArraySerializer());
    }

    private Properties with(Map<String, String> defaults) {
        Properties all = new Properties();
        all.putAll(defaults);
        all.putAll(settings);
        return all;
    }
}
