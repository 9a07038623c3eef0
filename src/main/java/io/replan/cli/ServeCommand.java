package io.replan.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "serve",
        footerHeading = "%nExample:%n",
        footer = "  replan serve --data /var/lib/replan --port 8081",
        header = "Runs the service: events on Kafka become revised schedules.",
        description = {
            "It runs its own Kafka unless KAFKA_BOOTSTRAP_SERVERS is set, and its own PostgreSQL unless"
                    + " QUARKUS_DATASOURCE_JDBC_URL is. Ctrl-C stops it, and nothing is lost.",
            "docs/operations.md lists the other settings."
        })
final class ServeCommand implements Callable<Integer> {
    @Spec
    CommandSpec command;

    @Mixin
    ServeOptions options;

    @Override
    public Integer call() throws IOException {
        return options.serve(command.commandLine().getErr(), running -> {});
    }
}
