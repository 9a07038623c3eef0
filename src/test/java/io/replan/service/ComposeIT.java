package io.replan.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.replan.testing.Outcome;
import io.replan.testing.OwnServers;
import io.replan.testing.RunningService;
import io.replan.testing.Scratch;
import io.replan.testing.Story;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** No container engine is needed: the file is validated, and its settings are tried on servers started here. */
class ComposeIT {
    private static final Map<String, String> SECRETS = Map.of(
            "REPLAN_TOKEN",
            "sixteen-letters-and-more",
            "BROKER_PASSWORD",
            "broker-word",
            "DATABASE_PASSWORD",
            "database-word");

    @Test
    void theServiceWorksWithTheFilesSettings() throws IOException {
        JsonNode services = new YAMLMapper()
                .readTree(Outcome.of(SECRETS, Outcome.tool("docker-compose"), "config")
                        .result())
                .path("services");
        JsonNode broker = services.at("/kafka/environment");
        try (OwnServers servers = new OwnServers(Map.of(
                "listener.security.protocol.map",
                        broker.path("KAFKA_LISTENER_SECURITY_PROTOCOL_MAP")
                                .asText()
                                .replace("INNER", "CLIENTS"),
                "sasl.enabled.mechanisms",
                        broker.path("KAFKA_SASL_ENABLED_MECHANISMS").asText(),
                "sasl.mechanism.inter.broker.protocol",
                        broker.path("KAFKA_SASL_MECHANISM_INTER_BROKER_PROTOCOL")
                                .asText(),
                "listener.name.clients.plain.sasl.jaas.config",
                        broker.path("KAFKA_LISTENER_NAME_INNER_PLAIN_SASL_JAAS_CONFIG")
                                .asText()))) {
            JsonNode database = services.at("/postgres/environment");
            servers.sql("create user \"%s\" password '%s'"
                    .formatted(
                            "compose-" + database.path("POSTGRES_USER").asText(),
                            database.path("POSTGRES_PASSWORD").asText()));
            servers.sql("create database %s owner \"compose-%s\""
                    .formatted(
                            database.path("POSTGRES_DB").asText(),
                            database.path("POSTGRES_USER").asText()));
            Map<String, String> settings = new HashMap<>();
            services.at("/replan/environment")
                    .properties()
                    .forEach(setting ->
                            settings.put(setting.getKey(), setting.getValue().asText()));
            settings.put("KAFKA_BOOTSTRAP_SERVERS", servers.settings().get("KAFKA_BOOTSTRAP_SERVERS"));
            settings.compute("QUARKUS_DATASOURCE_USERNAME", (name, user) -> "compose-" + user);
            settings.compute(
                    "QUARKUS_DATASOURCE_JDBC_URL",
                    (name, url) -> url.replace("postgres:5432", "127.0.0.1:" + servers.databasePort()));
            try (RunningService service = RunningService.start(settings)) {
                assertThat(service.get("/api/shops").statusCode()).isEqualTo(401);
                service.send(Story.events("composed").get(0));
                assertThat(service.awaitRevision("composed", 1).path("tasks")).hasSize(2);
            }
        }
    }

    @Test
    void dataIsKeptAndSyncedAndScriptsKeepTheirLineEnds() throws IOException {
        assertThat(Files.readAllLines(Path.of("Dockerfile"))).contains("VOLUME /home/replan/.replan");
        assertThat(new YAMLMapper()
                        .readTree(Path.of("docker-compose.yml").toFile())
                        .at("/services/kafka/environment/KAFKA_LOG_FLUSH_INTERVAL_MESSAGES")
                        .asText())
                .isEqualTo("1");

        Path folder = Scratch.folder();
        try {
            Files.copy(Path.of(".gitattributes"), folder.resolve(".gitattributes"));
            Path launcher = Files.copy(Path.of("replan"), folder.resolve("replan"));
            Path git = Outcome.tool("git");
            Outcome.of(Map.of(), git, "-C", folder, "init").result();
            Outcome.of(Map.of(), git, "-C", folder, "add", ".").result();
            Files.delete(launcher);
            Outcome.of(Map.of(), git, "-C", folder, "-c", "core.autocrlf=true", "checkout", "replan")
                    .result();
            assertThat(Files.readString(launcher)).doesNotContain("\r");
        } finally {
            Scratch.delete(folder);
        }
    }
}
