package io.replan.cli;

import io.replan.embedded.EmbeddedPostgres;
import io.replan.shop.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "backup",
        footerHeading = "%nExample:%n",
        footer = "  replan backup /backups/replan-monday --data /var/lib/replan",
        header = "Backs up the built-in database while it runs.",
        description = "The backup is a data folder without Kafka's part. docs/operations.md tells how to restore it.")
final class BackupCommand implements Callable<Integer> {
    @Spec
    CommandSpec command;

    @Mixin
    DatabaseOptions options;

    @Parameters(paramLabel = "FOLDER", description = "Where to put the backup. It must not exist yet.")
    private Path target = Path.of("");

    @Override
    public Integer call() throws IOException {
        if (DatabaseAccess.configured(Servers.settings()).isPresent()) {
            throw new CommandFailure(
                    "QUARKUS_DATASOURCE_JDBC_URL names a database of your own. Back that up with pg_dump.");
        }
        if (Files.exists(target)) {
            throw new BadInputException(target.toString(), "It exists already. Name a new folder.");
        }
        EmbeddedPostgres server = options.builtIn();
        DatabaseAccess.of(server).use(session -> {
            server.backUp(session, target);
            return true;
        });
        Main.print(command.commandLine().getOut(), "The backup is in " + target + ".\n");
        return ExitCode.OK;
    }
}
