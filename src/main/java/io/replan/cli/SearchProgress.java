package io.replan.cli;

import io.replan.format.Words;
import io.replan.format.report.Phrases;
import io.replan.schedule.Score;
import io.replan.shop.Unit;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Shows how a long search is doing: first after two seconds, then at growing intervals. A short search shows nothing. */
final class SearchProgress implements Consumer<Score> {
    private static final Duration FIRST = Duration.ofSeconds(2);
    private static final Duration LONGEST_GAP = Duration.ofSeconds(15);

    private final PrintWriter err;
    private final String shop;
    private final Unit unit;
    private final LongSupplier clock;
    private final long began;
    private long next = FIRST.toNanos();

    /** @param clock in nanoseconds */
    SearchProgress(PrintWriter err, String shop, Unit unit, LongSupplier clock) {
        this.err = err;
        this.shop = shop;
        this.unit = unit;
        this.clock = clock;
        this.began = clock.getAsLong();
    }

    @Override
    public synchronized void accept(Score best) {
        long elapsed = clock.getAsLong() - began;
        if (elapsed >= next) {
            String hint = next == FIRST.toNanos() ? ". Ctrl-C gives the best plan so far." : "";
            err.println("%s, %s s: %s%s"
                    .formatted(
                            Words.printable(shop),
                            Duration.ofNanos(elapsed).toSeconds(),
                            Phrases.score(best, unit),
                            hint));
            next = elapsed + Math.min(LONGEST_GAP.toNanos(), Math.max(FIRST.toNanos(), elapsed / 4));
        }
    }
}
