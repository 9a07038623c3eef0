package io.replan.cli;

import io.replan.format.Words;
import io.replan.shop.BadInputException;
import io.replan.store.ShopTransfer;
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
        name = "export-shop",
        footerHeading = "%nExample:%n",
        footer = "  replan export-shop plant-a plant-a.zip",
        header = "Writes a shop with its history to a file, to move it to another deployment.",
        description =
                "It takes the database settings of `serve`. Stop the shop's senders first; `replan import-shop` reads the file.")
final class ExportShopCommand implements Callable<Integer> {
    @Spec
    CommandSpec command;

    @Mixin
    DatabaseOptions options;

    @Parameters(index = "0", paramLabel = "SHOP", description = "The shop's id.")
    private String shop = "";

    @Parameters(index = "1", paramLabel = "FILE", description = "The file to write. It must not exist yet.")
    private Path file = Path.of("");

    @Override
    public Integer call() throws IOException {
        if (Files.exists(file) || !Files.isDirectory(file.toAbsolutePath().resolveSibling("."))) {
            throw new BadInputException(file.toString(), "It exists already, or its folder does not. Name a new file.");
        }
        long revision = options.use(database -> new ShopTransfer(database).export(shop, file));
        Main.print(
                command.commandLine().getOut(),
                "%s is in %s, up to revision %d.\n".formatted(Words.quote(shop), file, revision));
        return ExitCode.OK;
    }
}
