package io.replan.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** The packaged program as a process of its own, with all that it prints kept in a file. It ends with this one. */
public final class Program implements AutoCloseable {
    private static final Path JAR = Path.of("target", "quarkus-app", "quarkus-run.jar");
    private static final Set<Program> RUNNING = ConcurrentHashMap.newKeySet();

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> RUNNING.forEach(Program::close)));
    }

    private final Process process;
    private final Path output;

    /** A setting is an environment variable, or an option of Java's if its name begins with a hyphen. */
    public Program(Path output, Map<String, String> settings, String... arguments) {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-Xmx1g"));
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(output.toFile()));
        builder.environment().keySet().removeIf(name -> name.matches("(KAFKA|QUARKUS|REPLAN)_.*|JAVA_TOOL_OPTIONS"));
        settings.forEach((name, value) -> {
            if (name.startsWith("-")) {
                command.add(value.isEmpty() ? name : name + "=" + value);
            } else {
                builder.environment().put(name, value);
            }
        });
        assertThat(JAR).as("the packaged program; run mvn package").exists();
        command.addAll(List.of("-jar", JAR.toAbsolutePath().toString()));
        command.addAll(List.of(arguments));
        this.output = output;
        try {
            this.process = builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        RUNNING.add(this);
    }

    /** Runs a command to its end. All that it printed is in {@code out}, and again in {@code err}. */
    public static Outcome run(Map<String, String> settings, String... arguments) {
        Path folder = Scratch.folder();
        Map<String, String> all = new HashMap<>(RunningService.QUICK_START);
        all.putAll(settings);
        try (Program program = new Program(folder.resolve("output"), all, arguments)) {
            return new Outcome(program.exitCode(), program.output(), program.output());
        } finally {
            Scratch.delete(folder);
        }
    }

    public String output() {
        try {
            return new String(Files.readAllBytes(output), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    public long pid() {
        return process.pid();
    }

    /** Waits for it to end by itself. */
    public int exitCode() {
        return process.onExit()
                .orTimeout(RunningService.PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .join()
                .exitValue();
    }

    /** As {@code kill -9}. */
    public void kill() {
        process.destroyForcibly();
        exitCode();
    }

    /** Sends a signal by its name, such as STOP or CONT. */
    public void signal(String name) {
        try {
            if (process.isAlive()) {
                new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .onExit()
                        .join();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Stops it gracefully. */
    @Override
    public void close() {
        try {
            signal("CONT");
            process.destroy();
            exitCode();
        } finally {
            process.destroyForcibly();
            RUNNING.remove(this);
        }
    }
}
