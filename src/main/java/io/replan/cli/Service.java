package io.replan.cli;

import io.quarkus.arc.Arc;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.QuarkusApplication;
import io.replan.service.Failures;
import io.replan.service.Health;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;

/**
 * One run of Quarkus. Shutdown hooks run side by side, so none of them stops a server: this one only keeps the process
 * alive until the main thread has stopped Quarkus, then the servers, and closed this.
 */
final class Service implements AutoCloseable {
    private static final Duration LONGEST_STOP = Duration.ofSeconds(60);
    private static final CompletableFuture<Void> READY = new CompletableFuture<>();

    private final CountDownLatch closed = new CountDownLatch(1);
    private volatile boolean stopping;

    /** What Quarkus runs once it has started. */
    public static final class Application implements QuarkusApplication {
        @Override
        public int run(String... arguments) {
            Health health = Arc.container().instance(Health.class).get();
            Thread watcher = new Thread(() -> awaitReady(health), "replan-ready");
            watcher.setDaemon(true);
            watcher.start();
            Quarkus.waitForExit();
            return ExitCode.OK;
        }

        private static void awaitReady(Health health) {
            try {
                while (!health.isReady()) {
                    Thread.sleep(50);
                }
                READY.complete(null);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    Service() {
        Runtime.getRuntime().addShutdownHook(new Thread(this::holdExit, "replan-stop"));
    }

    /** Returns the exit code once Quarkus has stopped. */
    @SuppressWarnings("FutureReturnValueIgnored") // The action reports its own failure.
    int run(Runnable whenReady) {
        if (stopping) {
            return ExitCode.OK;
        }
        READY.thenRun(() -> {
            try {
                whenReady.run();
            } catch (RuntimeException e) {
                if (!stopping) {
                    Quarkus.asyncExit(Main.report(e, new PrintWriter(System.err, true, StandardCharsets.UTF_8)));
                }
            }
        });
        AtomicInteger exitCode = new AtomicInteger();
        AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        Quarkus.run(Application.class, (code, thrown) -> {
            exitCode.set(code);
            failure.set(thrown);
        });
        Throwable cause = failure.get();
        if (cause != null && !stopping) {
            throw new CommandFailure("The service could not start: " + Failures.rootMessage(cause), cause);
        }
        return exitCode.get();
    }

    @Override
    public void close() {
        closed.countDown();
    }

    private void holdExit() {
        stopping = true;
        try {
            closed.await(LONGEST_STOP.toSeconds(), TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
