package io.replan.cli;

import io.replan.format.Words;
import io.replan.shop.BadInputException;
import io.replan.store.ShopStore;
import io.replan.store.history.History;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "republish",
        footerHeading = "%nExample:%n",
        footer = "  replan republish plant-a",
        header = "Publishes the latest schedules again.",
        description =
                "Each comes byte for byte as before. It takes the database settings of `serve`, and a running instance sends them.")
final class RepublishCommand implements Callable<Integer> {
    @Spec
    CommandSpec command;

    @Mixin
    DatabaseOptions options;

    @Parameters(paramLabel = "SHOP", description = "The shops. Default: all.")
    private List<String> shops = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        int count = options.use(database -> {
            Set<String> known = new History(database.jdbi()).shops().keySet();
            for (String shop : shops) {
                if (!known.contains(shop)) {
                    throw new BadInputException(
                            "", "There is no shop " + Words.quote(shop) + ". " + Words.suggest(shop, known));
                }
            }
            Set<String> chosen = shops.isEmpty() ? known : new LinkedHashSet<>(shops);
            chosen.forEach(new ShopStore(database)::publishAgain);
            return chosen.size();
        });
        Main.print(
                command.commandLine().getOut(),
                count == 1
                        ? "The latest schedule of 1 shop is in the outbox.\n"
                        : "The latest schedules of " + Words.count(count) + " shops are in the outbox.\n");
        return ExitCode.OK;
    }
}
