package io.replan.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cloudevents.CloudEvent;
import io.cloudevents.core.builder.CloudEventBuilder;
import io.cloudevents.core.message.Encoding;
import io.cloudevents.http.HttpMessageFactory;
import io.cloudevents.http.impl.HttpMessageWriter;
import io.cloudevents.jackson.JsonFormat;
import io.cloudevents.kafka.CloudEventDeserializer;
import io.cloudevents.kafka.KafkaMessageFactory;
import io.replan.format.Json;
import io.replan.testing.RunningService;
import io.replan.testing.TopicReader.Message;
import io.replan.testing.Traffic;
import io.replan.testing.Traffic.Sent;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.CompressionType;
import org.apache.kafka.common.record.MemoryRecords;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Other people's clients: the official CloudEvents SDK, and senders that get something wrong. */
class SendersIT {
    private final RunningService service = RunningService.shared();

    @ParameterizedTest
    @EnumSource(names = {"BINARY", "STRUCTURED"})
    void theSdkSendsOverKafkaAndHttpAndReadsTheSchedule(Encoding mode) {
        String shop = service.define("sdk-" + mode).shop();
        CloudEvent byKafka = weight(shop, "kafka", 2);
        var kafka = KafkaMessageFactory.createWriter(service.topics().events(), bytes(shop));
        service.send(
                mode == Encoding.BINARY
                        ? kafka.writeBinary(byKafka)
                        : kafka.writeStructured(byKafka, new JsonFormat()));

        for (CloudEvent event : List.of(byKafka, weight(shop, "http", 3))) {
            HttpRequest.Builder request = HttpRequest.newBuilder(service.uri("/api/shops/" + shop + "/events"));
            HttpMessageWriter http = HttpMessageFactory.createWriter(
                    request::header, body -> request.POST(HttpRequest.BodyPublishers.ofByteArray(body)));
            if (mode == Encoding.BINARY) {
                http.writeBinary(event);
            } else {
                http.writeStructured(event, new JsonFormat());
            }
            assertThat(service.call(request).statusCode()).isEqualTo(202);
        }
        service.awaitScheduleAfter(shop, "http");

        assertThat(json("/api/shops/" + shop).at("/orders/0/weight").asInt()).isEqualTo(3);
        assertThat(json("/api/shops/" + shop + "/events").findValuesAsText("outcome"))
                .as("the same event by both ways is a repeat")
                .containsExactly("applied", "applied", "applied");
        Message message = service.schedules(shop).get(0);
        RecordHeaders headers = new RecordHeaders();
        message.headers().forEach((name, value) -> headers.add(name, bytes(value)));
        try (CloudEventDeserializer reader = new CloudEventDeserializer()) {
            CloudEvent schedule = reader.deserialize(service.topics().schedules(), headers, message.value());
            assertThat(List.of(schedule.getType(), schedule.getSubject(), schedule.getId()))
                    .containsExactly("schedule.revised", shop, shop + "/1");
        }
    }

    @Test
    void binaryModeOverHttpDecodesItsHeadersAndNeedsNoBody() {
        service.define("percent");
        HttpRequest.Builder request = HttpRequest.newBuilder(service.uri("/api/shops/percent/events"))
                .headers(
                        "CE-Source",
                        "%C5%81%C3%B3d%C5%BA+1",
                        "ce-id",
                        "\"100%\"",
                        "ce-type",
                        "clock.ticked",
                        "ce-time",
                        "2027-01-04T07:00:00Z")
                .POST(HttpRequest.BodyPublishers.noBody());
        assertThat(service.call(request).statusCode()).isEqualTo(202);
        assertThat(service.awaitScheduleAfter("percent", "100%")
                        .at("/causes/0/source")
                        .asText())
                .isEqualTo("\u0141\u00f3d\u017a+1");

        HttpResponse<String> xml = service.call(
                request.header("Content-Type", "text/xml").POST(HttpRequest.BodyPublishers.ofString("<a/>")));
        assertThat(xml.body()).contains("header Content-Type", "application/json");
    }

    @Test
    void aHeaderOnKafkaDoesNotNameThePoster() {
        Traffic shop = service.define("poster");
        Sent forged = shop.tick();
        ProducerRecord<byte[], byte[]> record =
                new ProducerRecord<>(service.topics().events(), forged.key(), forged.value());
        record.headers()
                .add("content-type", bytes("application/cloudevents+json"))
                .add("replan-posted-by", bytes("boss"))
                .add("replan-seal", bytes("x"));
        service.send(record);
        Sent posted = shop.tick();
        service.post("/api/shops/poster/events", posted.json());
        service.awaitScheduleAfter("poster", posted.id());

        assertThat(json("/api/shops/poster/events").findValuesAsText("postedBy"))
                .containsExactly("local");
    }

    @Test
    void aRegistrysFramingAndAnotherShopsIdAreNamed() {
        service.define("first-user");
        Traffic shop = service.define("second-user");
        byte[] event = shop.tick().value();
        byte[] framed = ByteBuffer.allocate(5 + event.length)
                .put((byte) 0)
                .putInt(123)
                .put(event)
                .array();
        service.send(new ProducerRecord<>(service.topics().events(), bytes("second-user"), framed));
        service.send(
                shop.tick().json().replace("mes/second-user", "mes/first-user").replace("e3", "e1"));

        List<JsonNode> rejections = service.awaitRejections("second-user", 2);
        assertThat(rejections.get(0).path("reason").asText()).contains("schema registry", "schema id 123");
        assertThat(rejections.get(1).path("reason").asText()).contains("shop \"first-user\"");
    }

    @Test
    void schedulesAreCompressedWithGzip() throws IOException {
        service.define("codec");
        Set<CompressionType> codecs = new HashSet<>();
        try (Stream<Path> files = Files.walk(service.data().resolve("kafka"))) {
            for (Path log : files.filter(file -> file.toString().matches(".*/shop-schedules-\\d+/\\d+\\.log"))
                    .toList()) {
                try (FileChannel channel = FileChannel.open(log)) {
                    ByteBuffer content = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size());
                    MemoryRecords.readableRecords(content)
                            .batches()
                            .forEach(batch -> codecs.add(batch.compressionType()));
                }
            }
        }
        assertThat(codecs).containsExactly(CompressionType.GZIP);
    }

    private static CloudEvent weight(String shop, String id, int weight) {
        return CloudEventBuilder.v1()
                .withSource(URI.create("/erp/" + shop))
                .withId(id)
                .withType("order.changed")
                .withSubject(shop)
                .withTime(OffsetDateTime.parse("2027-01-04T08:00:00.25+01:00").plusMinutes(weight))
                .withExtension("traceparent", "00-1-2-01")
                .withData("application/json", bytes("{\"id\": \"o1\", \"weight\": " + weight + "}"))
                .build();
    }

    private JsonNode json(String path) {
        return Json.parse(service.get(path).body(), 1);
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
