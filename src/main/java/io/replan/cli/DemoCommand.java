package io.replan.cli;

import io.replan.shop.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.apache.kafka.common.KafkaException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code replan demo}. */
@Command(
        name = "demo",
        header = "Run the service, and play two example shops through Kafka.",
        description = {
            "Prints each event with what it changed in the plan, and then serves the board until Ctrl-C.",
            "Without --data it uses a temporary folder, so that your own shops stay apart."
        },
        footerHeading = "%nExample:%n",
        footer = "  replan demo --port 8081 --pause 5")
final class DemoCommand implements Callable<Integer> {
    private static final int LONGEST_PAUSE = 3600;

    @Spec
    CommandSpec spec;

    @Mixin
    ServeOptions options;

    @Option(names = "--pause", paramLabel = "SECONDS", description = "The time between events. Default: 1.5.")
    private double pause = 1.5;

    @Override
    public Integer call() throws IOException {
        if (!(pause >= 0 && pause <= LONGEST_PAUSE)) {
            throw new BadInputException(
                    "--pause", "It is " + pause + ". Give seconds from 0 to " + LONGEST_PAUSE + ".");
        }
        return options.serveFromTemporaryFolder(spec.commandLine().getErr(), this::play);
    }

    private void play(ServeOptions.Running service) {
        PrintWriter out = spec.commandLine().getOut();
        out.printf("Watch the board at %s/%n%n", service.http());
        try (RoundTrip kafka = new RoundTrip(service.kafka(), service.topics())) {
            new Demo(kafka, out, Duration.ofMillis(Math.round(pause * 1000))).play();
            out.printf(
                    "%nThe examples have played. The board stays at %s/: try a breakdown or a rush order there. Ctrl-C stops.%n",
                    service.http());
        } catch (CommandFailure | KafkaException e) {
            spec.commandLine().getErr().println("The demo stopped early: " + e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
