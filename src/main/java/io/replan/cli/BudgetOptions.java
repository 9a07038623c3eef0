package io.replan.cli;

import io.replan.format.Iso;
import io.replan.format.Words;
import io.replan.live.Reviser;
import io.replan.live.internal.Rehearsal;
import io.replan.shop.BadInputException;
import io.replan.shop.Limits;
import io.replan.solver.Planner;
import io.replan.solver.model.Budget;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how long to search. */
final class BudgetOptions {
    private static final Pattern SHORT_FORM = Pattern.compile("(\\d{1,12}(?:\\.\\d{1,9})?) ?(ms|s|m|min|h)");
    private static final Duration REHEARSAL_BUDGET = Duration.ofMillis(40);
    private static final Duration SHORT_BUDGET = Duration.ofSeconds(3);
    private static final long MOST_STEPS = 1_000_000_000_000L;

    @Option(
            names = "--time-budget",
            paramLabel = "D",
            description =
                    "How long to search for each schedule: 100ms, 10s, 5m or ISO 8601. Default: the shop's policy.")
    private @Nullable String timeBudget;

    @Option(
            names = "--steps",
            paramLabel = "N",
            description =
                    "Search for N steps in place of a time, so that a run can be repeated exactly. 20000 are about a second.")
    private @Nullable Long steps;

    /** Checks the flags. The result starts a budget, given the time that applies without them. */
    Function<Duration, Budget> starter() {
        if (steps == null) {
            Duration time = timeBudget == null ? null : parse(timeBudget);
            return standard -> Budget.of(time == null ? standard : time);
        }
        long count = steps;
        if (timeBudget != null) {
            throw new BadInputException("--steps", "It cannot stand beside --time-budget. Give one of them.");
        }
        if (count < 0 || count > MOST_STEPS) {
            throw new BadInputException(
                    "--steps", "It is " + count + ". Give a number from 0 to " + Words.count(MOST_STEPS) + ".");
        }
        return standard -> Budget.ofSteps(count);
    }

    /**
     * Begins to load the planner's code on another thread, while files are read. Running the result waits for that where
     * the budget is short, so that it is spent on searching. A budget of steps needs none of this.
     */
    Runnable rehearse(Duration standard) {
        if (steps != null) {
            return () -> {};
        }
        CompletableFuture<Void> done = Rehearsed.DONE;
        return (timeBudget == null ? standard : parse(timeBudget)).compareTo(SHORT_BUDGET) < 0 ? done::join : () -> {};
    }

    /** Started once, by the first use. */
    private static final class Rehearsed {
        static final CompletableFuture<Void> DONE = CompletableFuture.runAsync(
                new Rehearsal(new Reviser(new Planner()), REHEARSAL_BUDGET)::everyKind, work -> {
                    Thread thread = new Thread(work, "replan-rehearsal");
                    thread.setDaemon(true);
                    thread.start();
                });
    }

    static Duration parse(String text) {
        BigDecimal seconds = seconds(text);
        if (seconds == null) {
            throw new BadInputException(
                    "--time-budget", Words.quote(text) + " is no duration. Give one such as 100ms, 10s or PT2M.");
        }
        int most = Limits.CURRENT.timeBudgetSeconds();
        if (seconds.compareTo(BigDecimal.valueOf(most)) > 0) {
            throw new BadInputException(
                    "--time-budget",
                    "%s is above the limit of %s seconds. Give less, or raise REPLAN_LIMITS_TIME_BUDGET_SECONDS."
                            .formatted(Words.quote(text), Words.count(most)));
        }
        return Duration.ofNanos(seconds.movePointRight(9).longValue());
    }

    private static @Nullable BigDecimal seconds(String text) {
        Matcher parts = SHORT_FORM.matcher(text);
        if (!parts.matches()) {
            return text.equals("0") ? BigDecimal.ZERO : Iso.parseDuration(text);
        }
        long millis = switch (parts.group(2)) {
            case "ms" -> 1;
            case "s" -> 1000;
            case "h" -> 3_600_000;
            default -> 60_000;
        };
        return new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(millis, 3));
    }
}
