package io.replan.format.sheet;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A column that some table may have. The first heading is the one that messages use. */
enum Column {
    ORDER("order", "order id", "order no", "order number", "work order", "job"),
    OPERATION("operation", "operation id", "op", "step"),
    MACHINE("machine", "machines", "machine id", "work centre", "work center", "rig"),
    DURATION("duration", "processing time", "run time"),
    DUE("due", "due date", "deadline"),
    RELEASE("release", "release date", "earliest start"),
    QUANTITY("quantity", "qty"),
    FAMILY("family", "product family"),
    WEIGHT("weight"),
    AFTER("after"),
    MIN_BATCH("min batch"),
    CALENDAR("calendar"),
    SETUP("setup", "setup time"),
    PER_PIECE("per piece"),
    NEEDS("needs"),
    UNBROKEN("unbroken"),
    GROUP("group"),
    AVAILABLE_FROM("available from"),
    MIN_TASKS("min tasks"),
    MAX_TASKS("max tasks"),
    DAYS("days", "day"),
    FROM("from", "start", "date", "from to"),
    TO("to", "until", "end"),
    REASON("reason"),
    RESOURCE("resource"),
    CAPACITY("capacity"),
    SETTING("setting"),
    VALUE("value");

    /** A unit behind a heading, as in "Duration (min)" or "Setup, h". */
    private static final Pattern WITH_UNIT =
            Pattern.compile("(.{1,40}?)(?:\\s*[(\\[,]\\s*|[ _]in[ _]|[ _])(\\p{L}{1,10})\\.?\\s*[)\\]]?");

    private static final Pattern NOT_A_LETTER = Pattern.compile("[^\\p{L}\\p{N}]+");
    private static final Map<String, Column> BY_KEY = new HashMap<>();

    static {
        for (Column column : values()) {
            column.headings.lines().forEach(heading -> BY_KEY.put(key(heading), column));
        }
    }

    private final String headings;

    /** A heading's column, and the seconds of the unit that it names, or 0. */
    record Heading(Column column, long unit) {}

    Column(String... headings) {
        this.headings = String.join("\n", headings);
    }

    String label() {
        return headings.lines().findFirst().orElseThrow();
    }

    /** Null for a heading that is not known. */
    static @Nullable Heading of(String heading) {
        Column column = BY_KEY.get(key(heading));
        if (column != null) {
            return new Heading(column, 0);
        }
        Matcher parts = WITH_UNIT.matcher(heading);
        Column timed = parts.matches() ? BY_KEY.get(key(parts.group(1))) : null;
        long unit = timed == DURATION || timed == SETUP ? Durations.unit(parts.group(2)) : 0;
        return timed == null || unit == 0 ? null : new Heading(timed, unit);
    }

    static boolean isKnown(String heading) {
        return of(heading) != null;
    }

    /** A name without its case, spaces and punctuation. */
    static String key(String name) {
        return NOT_A_LETTER.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
    }
}
