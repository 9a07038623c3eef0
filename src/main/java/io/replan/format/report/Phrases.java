package io.replan.format.report;

import io.replan.format.Words;
import io.replan.schedule.Score;
import io.replan.shop.Unit;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** How reports word times, counts and objectives. */
public final class Phrases {
    private static final DateTimeFormatter MINUTES = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT);
    private static final DateTimeFormatter SECONDS = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT);

    private Phrases() {}

    /** Such as "makespan 310 minutes, lower bound 305 (gap 1.6%)". */
    public static String score(Score score, Unit unit) {
        String value = score.name().label().replace('-', ' ') + " " + amount(score.value(), unit);
        if (score.optimal()) {
            return value + ", optimal";
        }
        return value + ", lower bound " + number(score.lowerBound())
                + String.format(Locale.ROOT, " (gap %.1f%%)", 100 * score.gap());
    }

    static String amount(BigDecimal units, Unit unit) {
        return number(units) + " " + unit.label() + (units.compareTo(BigDecimal.ONE) == 0 ? "" : "s");
    }

    static String number(BigDecimal number) {
        return number.setScale(2, RoundingMode.HALF_UP).stripTrailingZeros().toPlainString();
    }

    static String count(int count, String noun) {
        return Words.count(count) + " " + noun + (count == 1 ? "" : "s");
    }

    static LocalDateTime local(long instant, ZoneId zone) {
        return LocalDateTime.ofInstant(Instant.ofEpochSecond(instant), zone);
    }

    /** Local time, with its seconds only where it has any. */
    static String time(long instant, ZoneId zone) {
        return (instant % 60 == 0 ? MINUTES : SECONDS).format(local(instant, zone));
    }
}
