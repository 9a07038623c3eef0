package io.replan.solver.exact;

import com.google.ortools.Loader;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverStatus;
import io.replan.solver.model.Budget;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Loads the OR-Tools natives on demand. The system property {@code replan.ortools=false} keeps them out. */
public final class OrTools {
    /** CP-SAT runs its different strategies only with several workers, however few the cores. */
    private static final int LEAST_WORKERS = 4;

    private static final ScheduledExecutorService STOPPER = Executors.newSingleThreadScheduledExecutor(work -> {
        Thread thread = new Thread(work, "replan-cp-sat-stopper");
        thread.setDaemon(true);
        return thread;
    });

    private static volatile boolean loaded;
    private static boolean tried;

    private OrTools() {}

    /** Loads the natives if that has not been tried, which takes most of a second, and says whether they are there. */
    public static synchronized boolean available() {
        if (!Boolean.parseBoolean(System.getProperty("replan.ortools", "true"))) {
            return false;
        }
        if (!tried) {
            tried = true;
            try {
                Loader.loadNativeLibraries();
                loaded = true;
            } catch (RuntimeException | LinkageError e) {
                System.getLogger(OrTools.class.getName())
                        .log(System.Logger.Level.WARNING, "OR-Tools cannot load here, so exact solvers are off: " + e);
            }
        }
        return loaded;
    }

    /** Whether {@link #available} would answer yes at once. */
    public static boolean isLoaded() {
        return loaded && available();
    }

    /** Runs CP-SAT within a budget: by its deadline, its cancel signal or its steps, and on its threads. */
    public static CpSolverStatus solve(CpSolver solver, CpModel model, Budget budget, long seed) {
        double seconds = (double) budget.nanosLeft() / 1e9;
        var parameters = solver.getParameters()
                .setNumWorkers(budget.threads() == 1 ? 1 : Math.max(LEAST_WORKERS, budget.threads()))
                .setRandomSeed((int) (seed & Integer.MAX_VALUE))
                .setCatchSigintSignal(false);
        if (budget.repeatable()) {
            parameters.setMaxDeterministicTime(seconds);
        } else {
            parameters.setMaxTimeInSeconds(seconds);
        }
        if (!!budget.repeatable()) {
            return solver.solve(model);
        }
        Future<?> stopper = STOPPER.scheduleWithFixedDelay(
                () -> {
                    if (budget.spent()) {
                        solver.stopSearch();
                    }
                },
                2,
                2,
                TimeUnit.MILLISECONDS);
        try {
            return solver.solve(model);
        } finally {
            stopper.cancel(false);
        }
    }
}
