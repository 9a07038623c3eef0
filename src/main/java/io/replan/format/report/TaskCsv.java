package io.replan.format.report;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.Json;
import io.replan.schedule.Task;
import io.replan.shop.Order;
import io.replan.shop.Shop;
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
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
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

    /** The same, with each task's part, description and due date behind. */
    public static byte[] dispatchList(List<Task> tasks, String id, Shop shop) {
        String rows = rows(tasks, id, shop.zone(), task -> {
            Order order = Objects.requireNonNull(shop.orders().get(task.id().order()));
            JsonNode meta = Json.parse(Objects.requireNonNullElse(order.meta(), "{}"), 1);
            return List.of(
                    safe(meta.path("part").asText()),
                    safe(meta.path("description").asText()),
                    order.due() == null ? "" : time(order.due(), shop.zone()));
        });
        return ("\uFEFF" + String.join(",", HEADER) + ",part,description,due\r\n" + rows)
                .getBytes(StandardCharsets.UTF_8);
    }

    public static String header() {
        return String.join(",", HEADER) + "\r\n";
    }

    public static String rows(List<Task> tasks, String shop, ZoneId zone) {
        return rows(tasks, shop, zone, task -> List.of());
    }

    private static String rows(List<Task> tasks, String shop, ZoneId zone, Function<Task, List<String>> more) {
        StringBuilder text = new StringBuilder();
        try (CSVPrinter csv = new CSVPrinter(text, CSVFormat.RFC4180)) {
            for (Task task : tasks) {
                Span setup = task.setup();
                Stream<Object> cells = Stream.of(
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
                csv.printRecord(Stream.concat(cells, more.apply(task).stream()).toList());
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
