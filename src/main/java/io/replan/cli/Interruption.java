package io.replan.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** Turns Ctrl-C into a request to finish: the process ends once the command has written what it has. */
final class Interruption {
    private static final int PATIENCE_SECONDS = 60;

    private final CountDownLatch finished = new CountDownLatch(1);
    private final Thread hook = new Thread(this::awaitCommand, "replan-interruption");
    private volatile boolean requested;
    private volatile int exitCode = 1;

    private Interruption() {}

    /** Runs {@code command}, which is given the signal to finish, and returns its exit code. */
    static int guard(Function<BooleanSupplier, Integer> command) {
        Interruption interruption = new Interruption();
        Runtime.getRuntime().addShutdownHook(interruption.hook);
        try {
            interruption.exitCode = command.apply(() -> interruption.requested);
            return interruption.exitCode;
        } finally {
            interruption.release();
        }
    }

    private void release() {
        finished.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException e) {
            // The hook is running, and ends the process.
        }
    }

    private void awaitCommand() {
        requested = true;
        try {
            boolean inTime = finished.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
            // Left alone, Java would report the signal, though the command has succeeded.
            Runtime.getRuntime().halt(inTime ? exitCode : 1);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
