package io.replan.format.report;

import io.replan.schedule.Task;
import io.replan.shop.Span;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** A schedule's tasks as CSV, in which no text of a user's can become a spreadsheet's formula. */
public final class TaskCsv {
    static final List<String> HEADER = List.of(
            "shop",
            "order",
            "operation",
            "batch",
            "quantity",
            "machine",
            "state",
            "setupStart",
            "setupEnd",
            "start",
            "end");

    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ssXXX", Locale.ROOT);

    private static final Pattern FORMULA = Pattern.compile("(^|[;\\t\\r\\n])([ \"]*[=+\\-@＝＋－＠])");

    private TaskCsv() {}

    /** A file for Excel: UTF-8 with a byte-order mark. Times are RFC 3339 with the offset of {@code zone}. */
    public static byte[] file(List<Task> tasks, String shop, ZoneId zone) {
        return ("\uFEFF" + header() + rows(tasks, shop, zone)).getBytes(StandardCharsets.UTF_8);
    }

    public static String header() {
        return String.join(",", HEADER) + "\r\n";
    }

    public static String rows(List<Task> tasks, String shop, ZoneId zone) {
        StringBuilder text = new StringBuilder();
        try (CSVPrinter csv = new CSVPrinter(text, CSVFormat.RFC4180)) {
            for (Task task : tasks) {
                Span setup = task.setup();
                csv.printRecord(
                        safe(shop),
                        safe(task.id().order()),
                        safe(task.id().operation()),
                        task.id().batch(),
                        task.pieces(),
                        safe(Objects.requireNonNullElse(task.machine(), "")),
                        task.state().label(),
                        setup == null ? "" : time(setup.from(), zone),
                        setup == null ? "" : time(setup.until(), zone),
                        time(task.start(), zone),
                        time(task.end(), zone));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    /**
     * Text with an apostrophe wherever a spreadsheet would begin a formula: at its start, and after a semicolon or a tab,
     * where one that is set to those separators begins a new cell.
     */
    public static String safe(String text) {
        return FORMULA.matcher(text).replaceAll("$1'$2");
    }

    private static String time(long instant, ZoneId zone) {
        return TIME.format(Instant.ofEpochSecond(instant).atZone(zone));
    }
}
