package io.replan.shop;

import java.util.Locale;

/**
 * The largest input that is accepted. Each is set by a system property such as {@code replan.limits.open-tasks}, or by
 * its environment variable, {@code REPLAN_LIMITS_OPEN_TASKS}.
 *
 * @param horizonDays how far past {@code asOf} work is planned, and the longest single duration
 */
public record Limits(
        int eventBytes,
        int openTasks,
        int machines,
        int nestingDepth,
        int idLength,
        int quantity,
        int horizonDays,
        int timeBudgetSeconds,
        int backlog) {
    /** Solvers count seconds in an int, and need room above the horizon. */
    private static final int LONGEST_HORIZON_DAYS = 6000;

    /** The limits of this process. */
    public static final Limits CURRENT = new Limits(
            setting("event-bytes", 8 << 20, 256 << 20),
            setting("open-tasks", 50_000, 1_000_000),
            setting("machines", 2000, 100_000),
            setting("nesting-depth", 64, 500),
            setting("id-length", 200, 600),
            setting("quantity", 100_000_000, 1_000_000_000),
            setting("horizon-days", 5500, LONGEST_HORIZON_DAYS),
            setting("time-budget-seconds", 3600, 86_400),
            setting("backlog", 100_000, Integer.MAX_VALUE));

    /** The largest weight, capacity or need. */
    public static final int LARGEST_AMOUNT = 1_000_000;

    /** How many decimals a weight, capacity or need may have. */
    public static final int AMOUNT_DECIMALS = 3;

    /** The largest cost, or amount of a material. */
    public static final long LARGEST_MEASURE = 1_000_000_000;

    /** How many decimals a cost, or an amount of a material, may have. */
    public static final int MEASURE_DECIMALS = 6;

    public long horizonSeconds() {
        return horizonDays * 86_400L;
    }

    private static int setting(String name, int standard, int most) {
        String variable = "REPLAN_LIMITS_" + name.toUpperCase(Locale.ROOT).replace('-', '_');
        String text = System.getProperty("replan.limits." + name, System.getenv(variable));
        if (text == null) {
            return standard;
        }
        long value = text.matches("[0-9]{1,10}") ? Long.parseLong(text) : 0;
        if (value < 1 || value > most) {
            throw new BadInputException(
                    variable, "\"%s\" is no limit. Give a whole number from 1 to %d.".formatted(text, most));
        }
        return (int) value;
    }
}
