import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.UUID;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Defines a shop through a plain Kafka client, and prints its schedule. The argument is the broker's address. */
public final class KafkaClient {
    private static final String EVENT = """
            {"specversion": "1.0", "source": "example-client", "id": "%1$s", "type": "shop.defined", "subject": "%1$s",
             "data": {"machines": [{"id": "lathe"}], "policy": {"clock": "wall"},
                      "orders": [{"id": "A", "operations": [{"id": "turn", "machines": ["lathe"], "duration": 30}]}]}}""";

    private KafkaClient() {}

    public static void main(String... arguments) throws Exception {
        String shop = "example-" + UUID.randomUUID();
        Properties settings = new Properties();
        settings.put("bootstrap.servers", arguments.length > 0 ? arguments[0] : "127.0.0.1:9092");
        try (var producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
            producer.send(new ProducerRecord<>("shop-events", shop, EVENT.formatted(shop)))
                    .get();
        }

        settings.put("group.id", shop);
        settings.put("auto.offset.reset", "earliest");
        try (var consumer = new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
            consumer.subscribe(List.of("shop-schedules"));
            while (true) {
                for (var record : consumer.poll(Duration.ofSeconds(1))) {
                    if (shop.equals(record.key()) && record.value() != null) {
                        System.out.println(record.value());
                        return;
                    }
                }
            }
        }
    }
}
