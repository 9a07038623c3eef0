package io.replan.format.report;

import io.replan.format.Words;
import io.replan.schedule.Blocked;
import io.replan.schedule.Schedule;
import io.replan.schedule.Score;
import io.replan.shop.Objective;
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

    /** A wider gap says more about the bound than about the plan, so it is not given as a figure. */
    private static final double TELLING_GAP = 0.2;

    private Phrases() {}

    /** Such as "makespan 310 minutes, lower bound 305 minutes (gap at most 1.7%)". */
    public static String score(Score score, Unit unit) {
        String value = score.name().label().replace('-', ' ') + " " + value(score.name(), score.value(), unit);
        if (score.optimal()) {
            return value + ", optimal";
        }
        String bound = value(score.name(), score.lowerBound(), unit);
        if (score.gap() <= TELLING_GAP) {
            return value + ", lower bound " + bound
                    + String.format(Locale.ROOT, " (gap at most %.1f%%)", Math.ceil(1000 * score.gap()) / 10);
        }
        return score.lowerBound().signum() == 0
                ? value + "; no useful bound was proved"
                : value + ", lower bound " + bound + " (a loose bound, which does not say how much is left to gain)";
    }

    /** What goes before an objective, which leaves blocked orders out; empty where none is or was blocked. */
    public static String blocked(long before, long after) {
        if (before == 0 && after == 0) {
            return "";
        }
        return "%s blocked%s; for the rest, "
                .formatted(count((int) after, "order"), before == after ? "" : " (was " + Words.count(before) + ")");
    }

    static long blockedOrders(Schedule schedule) {
        return schedule.blocked().stream().map(Blocked::order).distinct().count();
    }

    /** A cost is money, and every other objective is a time. */
    static String value(Objective objective, BigDecimal value, Unit unit) {
        return objective == Objective.TOTAL_COST ? number(value) : amount(value, unit);
    }

    /** In the shop's unit, but from a day on in days and hours, as in "3 d 4 h". */
    static String amount(BigDecimal units, Unit unit) {
        long hours = Math.round(units.doubleValue() * unit.seconds() / 3600);
        if (unit != Unit.DAY && units.doubleValue() * unit.seconds() >= Unit.DAY.seconds()) {
            return Words.count(hours / 24) + " d" + (hours % 24 == 0 ? "" : " " + hours % 24 + " h");
        }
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
