package io.replan.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.cli.Main;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** How a command ended, and what it printed. */
public record Outcome(int exit, String out, String err) {
    /** Runs a command of Replan's in this process. */
    public static Outcome ofReplan(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exit = Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
        return new Outcome(exit, out.toString(), err.toString());
    }

    /** Runs another program to its end. */
    public static Outcome of(Map<String, String> environment, Object... command) throws IOException {
        Path folder = Scratch.folder();
        ProcessBuilder builder = new ProcessBuilder(
                        Stream.of(command).map(String::valueOf).toList())
                .redirectOutput(folder.resolve("out").toFile())
                .redirectError(folder.resolve("err").toFile());
        builder.environment().putAll(environment);
        Process process = builder.start();
        try {
            int exit = process.onExit()
                    .orTimeout(RunningService.PATIENCE.toSeconds(), TimeUnit.SECONDS)
                    .join()
                    .exitValue();
            return new Outcome(exit, Files.readString(folder.resolve("out")), Files.readString(folder.resolve("err")));
        } finally {
            process.destroyForcibly();
            Scratch.delete(folder);
        }
    }

    /** Its output, where it succeeded. */
    public String result() {
        assertThat(exit).as(err).isZero();
        return out;
    }

    /** A program on the PATH. Without it the test is skipped, or fails where CI requires all of them. */
    public static Path tool(String name) {
        Optional<Path> found = Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        if (found.isEmpty()) {
            assertThat(System.getenv("REPLAN_REQUIRE_TOOLS"))
                    .as("%s is required, and is not on the PATH", name)
                    .isNull();
            System.err.println("SKIPPED: the tests that need " + name + ", which is not on the PATH.");
            Assumptions.abort(name + " is not on the PATH");
        }
        return found.orElseThrow();
    }
}
