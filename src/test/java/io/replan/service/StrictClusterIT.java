package io.replan.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.replan.format.Json;
import io.replan.store.Schema;
import io.replan.testing.Outcome;
import io.replan.testing.OwnServers;
import io.replan.testing.Program;
import io.replan.testing.RunningService;
import io.replan.testing.TestPorts;
import io.replan.testing.Traffic;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.flywaydb.core.Flyway;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Someone else's servers: access lists, a cap on messages, odd passwords, and a schema that others use too. */
class StrictClusterIT {
    private static final String PASSWORD = "pa$$wo${rd";
    private static final String LOGIN =
            "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"%s\" password=\"" + PASSWORD
                    + "\"%s;";

    private static OwnServers servers;
    private static Admin admin;

    @BeforeAll
    static void start() {
        servers = new OwnServers(Map.of(
                "listener.security.protocol.map",
                "CLIENTS:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms",
                "PLAIN",
                "sasl.mechanism.inter.broker.protocol",
                "PLAIN",
                "listener.name.clients.plain.sasl.jaas.config",
                LOGIN.formatted("admin", " user_admin=\"%1$s\" user_replan=\"%1$s\"".formatted(PASSWORD)),
                "authorizer.class.name",
                "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "super.users",
                "User:admin;User:ANONYMOUS",
                "allow.everyone.if.no.acl.found",
                "true",
                "create.topic.policy.class.name",
                TopicPolicy.class.getName(),
                TopicPolicy.CAP,
                "1048588"));
        servers.sql("create user tenant password '" + PASSWORD + "'");
        admin = Admin.create(Map.of(
                "bootstrap.servers",
                servers.settings().get("KAFKA_BOOTSTRAP_SERVERS"),
                "security.protocol",
                "SASL_PLAINTEXT",
                "sasl.mechanism",
                "PLAIN",
                "sasl.jaas.config",
                LOGIN.formatted("admin", "")));
    }

    @AfterAll
    static void stop() {
        try (OwnServers unused = servers) {
            admin.close();
        }
    }

    @Test
    void itRunsThereAndSaysWhenItCanNoLongerRead() throws Exception {
        Map<String, String> settings = settings("shared");
        servers.sql(
                "set role tenant; create table shared.invoice (id int);"
                        + "create table shared.flyway_schema_history as select 1 as installed_rank, 'V1__invoices.sql' as script, 'SQL' as type, true as success");
        settings.putAll(Map.of(
                "KAFKA_GROUP_PROTOCOL", "consumer", "KAFKA_REQUEST_TIMEOUT_MS", "30000", "REPLAN_LOG_FORMAT", "json"));
        Map<String, String> fragile = settings("fragile");
        fragile.put("MP_MESSAGING_INCOMING_EVENTS_RETRY", "false");
        try (RunningService service = RunningService.launch(settings);
                RunningService dying = RunningService.launch(fragile)) {
            Traffic shop = service.awaitReady().define("\u0141\u00f3d\u017a");
            dying.awaitReady();

            AclBinding denial = allowOnly(AclOperation.WRITE, ResourceType.TOPIC, "shared.in");
            allowOnly(AclOperation.WRITE, ResourceType.TOPIC, "fragile.in");
            await().atMost(RunningService.PATIENCE).until(() -> {
                service.send(shop.tick().json());
                return !service.isReady();
            });
            service.awaitLog("lacks READ on the topic shared.in");
            assertThat(service.metric("replan_consuming")).isZero();
            assertThat(dying.program().exitCode()).isEqualTo(1);
            assertThat(dying.log()).contains("consumer of events is dead");

            admin.deleteAcls(List.of(denial.toFilter())).all().get();
            service.goOn(shop);
            service.awaitReady();
            assertThat(service.log().lines())
                    .allMatch(line -> Json.parse(line, 1).has("level"))
                    .anyMatch(line -> line.contains("Replan is ready"));
            assertThat(service.log()).doesNotContain(PASSWORD);
        }
    }

    @Test
    void missingRightsAndACompactedTopicStopTheStartAndTheDoctorNamesEachRemedy() throws Exception {
        Map<String, String> settings = settings("denied");
        admin.createTopics(
                        List.of(new NewTopic("denied.in", 1, (short) 1).configs(Map.of("cleanup.policy", "compact"))))
                .all()
                .get();
        assertThat(refusal(settings))
                .contains("denied.in is compacted", "cleanup.policy=delete")
                .doesNotContain("READ");

        allowOnly(AclOperation.DESCRIBE, ResourceType.TOPIC, "denied.in");
        allowOnly(AclOperation.DESCRIBE, ResourceType.GROUP, "denied");
        String[] faults = {"lacks READ on the topic denied.in", "lacks READ on the consumer group denied"};
        assertThat(refusal(settings)).contains(faults);

        Outcome doctor = Program.run(settings, "doctor");
        assertThat(doctor.exit()).isEqualTo(1);
        assertThat(doctor.out())
                .contains(faults)
                .contains("Grant DESCRIBE_CONFIGS", "encoding is UTF8")
                .doesNotContain(PASSWORD);
    }

    @Test
    void aLatin1DatabaseStopsTheStart() {
        servers.sql("create database latin encoding 'LATIN1' template template0");
        Map<String, String> settings = servers.settings();
        settings.compute("QUARKUS_DATASOURCE_JDBC_URL", (name, url) -> url.replaceFirst("postgres$", "latin"));
        assertThat(refusal(settings)).contains("LATIN1", "--encoding=UTF8");
    }

    @Test
    void anotherApplicationsTableOfTheSameNameIsNamed() {
        Map<String, String> settings = settings("taken");
        servers.sql("create table taken.outbox (id int)");
        assertThat(refusal(settings)).contains("table named outbox", "currentSchema");
    }

    @Test
    void theHistoryThatAnotherInstanceHasJustMadeIsNoReasonForABaseline() {
        try (Handle handle = Jdbi.open(settings("twins").get("QUARKUS_DATASOURCE_JDBC_URL"), "tenant", PASSWORD)) {
            assertThat(Schema.needsBaseline(handle)).isFalse();
            handle.execute("create type colour as enum ('red')");
            assertThat(Schema.needsBaseline(handle)).isTrue();
            handle.execute(
                    "create table flyway_schema_history (installed_rank int, script text, type text, success bool)");
            assertThat(Schema.needsBaseline(handle)).isFalse();
        }
    }

    @Test
    void anInstanceOfTheFirstReleaseMustStopBeforeTheUpgrade() {
        Map<String, String> settings = settings("old");
        Flyway.configure()
                .dataSource(settings.get("QUARKUS_DATASOURCE_JDBC_URL"), "tenant", PASSWORD)
                .target("2")
                .load()
                .migrate();
        servers.sql("insert into old.lease values (gen_random_uuid(), 'infinity')");
        assertThat(refusal(settings)).contains("0.1.0", "stop them all");
    }

    /** With a schema, topics and a group of that name. */
    private static Map<String, String> settings(String name) {
        servers.sql("create schema " + name + " authorization tenant");
        Map<String, String> settings = servers.settings();
        settings.merge("QUARKUS_DATASOURCE_JDBC_URL", "?currentSchema=" + name, String::concat);
        settings.putAll(RunningService.QUICK_START);
        settings.putAll(Map.of(
                "QUARKUS_DATASOURCE_USERNAME",
                "tenant",
                "QUARKUS_DATASOURCE_PASSWORD",
                PASSWORD,
                "KAFKA_SECURITY_PROTOCOL",
                "SASL_PLAINTEXT",
                "KAFKA_SASL_MECHANISM",
                "PLAIN",
                "KAFKA_SASL_JAAS_CONFIG",
                LOGIN.formatted("replan", ""),
                "KAFKA_GROUP_ID",
                name,
                "REPLAN_TOPICS_EVENTS",
                name + ".in",
                "REPLAN_TOPICS_SCHEDULES",
                name + ".out",
                "REPLAN_TOPICS_REJECTED",
                name + ".rejected",
                "REPLAN_TOPICS_PARTITIONS",
                "1"));
        return settings;
    }

    private static AclBinding allowOnly(AclOperation operation, ResourceType type, String name) throws Exception {
        AclBinding rule = new AclBinding(
                new ResourcePattern(type, name, PatternType.LITERAL),
                new AccessControlEntry("User:replan", "*", operation, AclPermissionType.ALLOW));
        admin.createAcls(List.of(rule)).all().get();
        return rule;
    }

    private static String refusal(Map<String, String> settings) {
        Outcome start = Program.run(settings, "serve", "--port", String.valueOf(TestPorts.next()));
        assertThat(start.exit()).as(start.out()).isEqualTo(1);
        assertThat(start.out().lines()).hasSize(1);
        return start.out();
    }
}
