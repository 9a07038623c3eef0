package io.replan.cli;

import io.replan.format.Words;
import io.replan.format.file.InputFiles;
import io.replan.shop.BadInputException;
import io.replan.store.ShopTransfer;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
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
        name = "import-shop",
        footerHeading = "%nExample:%n",
        footer = "  replan import-shop plant-a.zip",
        header = "Takes in a shop that `replan export-shop` wrote.",
        description =
                "It takes the database settings of `serve`. The shop goes on with its next revision, and its latest is published here.")
final class ImportShopCommand implements Callable<Integer> {
    @Spec
    CommandSpec command;

    @Mixin
    DatabaseOptions options;

    @Parameters(paramLabel = "FILE", description = "What `replan export-shop` wrote.")
    private Path file = Path.of("");

    @Override
    public Integer call() throws IOException {
        String shop;
        try (InputStream in = open()) {
            shop = options.use(database -> new ShopTransfer(database).load(in));
        } catch (BadInputException e) {
            throw InputFiles.within(file.toString(), e);
        }
        Main.print(
                command.commandLine().getOut(),
                Words.quote(shop) + " is here now. Point its senders at this deployment.\n");
        return ExitCode.OK;
    }

    private InputStream open() {
        try {
            return new BufferedInputStream(Files.newInputStream(file), 1 << 16);
        } catch (IOException e) {
            throw InputFiles.unreadable(e);
        }
    }
}
