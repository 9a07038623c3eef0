package io.replan.cli;

import io.replan.format.Words;
import io.replan.kafka.KafkaClients;
import io.replan.kafka.Topics;
import io.replan.service.RetentionSettings;
import io.replan.service.checks.DatabaseChecks;
import io.replan.service.checks.Finding;
import io.replan.service.checks.KafkaChecks;
import io.replan.service.checks.ProxyChecks;
import io.replan.shop.BadInputException;
import io.replan.store.Database;
import io.replan.store.Offsets;
import io.replan.store.Schema;
import io.replan.web.access.AccessSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.logging.Level;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.eclipse.microprofile.config.Config;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "doctor",
        footerHeading = "%nExample:%n",
        footer = "  replan doctor --url https://replan.example",
        header = "Checks what Replan needs from Kafka, PostgreSQL and a proxy.",
        description =
                "It takes the settings of `serve`, changes nothing, and names the remedy for each fault. It exits with 1 if there is one.")
final class DoctorCommand implements Callable<Integer> {
    private interface Checks {
        List<Finding> run() throws IOException;
    }

    @Spec
    CommandSpec command;

    @Mixin
    DatabaseOptions options;

    @Option(
            names = "--url",
            paramLabel = "URL",
            description =
                    "The address of a running service as its users know it, to check the proxy. Put a token in REPLAN_TOKEN.")
    private @Nullable String url = System.getenv("REPLAN_URL");

    private boolean faulty;

    @Override
    public Integer call() throws IOException {
        Config settings = Servers.settings();
        // The Kafka client would log each attempt to connect.
        java.util.logging.Logger.getLogger("").setLevel(Level.OFF);
        report("Settings", () -> {
            AccessSettings.checkAtStart();
            Topics.from(settings);
            var unused = RetentionSettings.from(settings);
            return List.of(Finding.ok("The settings of access, topics and retention hold."));
        });
        report(
                "PostgreSQL",
                () -> options.find()
                        .map(database -> database.use(handle -> database(handle, settings)))
                        .orElse(List.of(Finding.ok("None is configured, so `serve` runs its own."))));
        report("Kafka", () -> kafka(settings));
        report(
                "Proxy",
                () -> url == null
                        ? List.of(Finding.ok("Not checked. Give --url to check one."))
                        : new ProxyChecks(ServiceClient.address(url), ServiceClient.token()).all());
        return faulty ? ExitCode.SOFTWARE : ExitCode.OK;
    }

    private static List<Finding> database(Handle handle, Config settings) {
        List<Finding> findings = new ArrayList<>(new DatabaseChecks(handle).all());
        if (Schema.isPastFirstRelease(handle)) {
            Database database = new Database(Jdbi.create(handle.getConnection()), UUID.randomUUID());
            long missed = new Offsets(database, Topics.from(settings).events()).missed();
            if (missed > 0) {
                findings.add(Finding.warning(
                        "Kafka has deleted %s records before they were stored. The log tells when; send that time's events again."
                                .formatted(Words.count(missed))));
            }
        }
        return findings;
    }

    private static List<Finding> kafka(Config settings) {
        KafkaClients clients = KafkaClients.from(settings);
        if (clients.address().isEmpty()) {
            return List.of(Finding.ok("None is configured, so `serve` runs its own."));
        }
        Duration patience = Servers.patience(settings);
        try (Admin admin = clients.admin(patience)) {
            return new KafkaChecks(admin, Topics.from(settings), clients.group()).all();
        } catch (KafkaException e) {
            return List.of(Finding.fault("Kafka at " + clients.address() + " " + Servers.kafkaFault(e, patience)));
        }
    }

    private void report(String subject, Checks checks) throws IOException {
        List<Finding> findings;
        try {
            findings = checks.run();
        } catch (CommandFailure | BadInputException e) {
            findings = List.of(Finding.fault(String.valueOf(e.getMessage())));
        }
        StringBuilder text = new StringBuilder(subject).append('\n');
        for (Finding finding : findings) {
            faulty |= finding.isFault();
            text.append("  %-8s %s\n".formatted(finding.level().name().toLowerCase(Locale.ROOT), finding.text()));
        }
        Main.print(command.commandLine().getOut(), text.toString());
    }
}
