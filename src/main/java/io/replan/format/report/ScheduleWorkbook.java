package io.replan.format.report;

import io.replan.format.ScheduleJson;
import io.replan.schedule.OrderOutcome;
import io.replan.schedule.Schedule;
import io.replan.schedule.Score;
import io.replan.schedule.Task;
import io.replan.shop.Order;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.jspecify.annotations.Nullable;

/** A schedule as an Excel workbook. Users' text is stored as text, which is never run as a formula; times are local. */
public final class ScheduleWorkbook {
    private static final String TIME_FORMAT = "yyyy-mm-dd hh:mm:ss";
    private static final int TIME_WIDTH = 20;

    private final Workbook book;
    private final Schedule schedule;
    private final Shop shop;

    private ScheduleWorkbook(Workbook book, Schedule schedule, Shop shop) {
        this.book = book;
        this.schedule = schedule;
        this.shop = shop;
    }

    public static byte[] write(Schedule schedule, Shop shop) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(bytes, "Replan", "1.0")) {
            new ScheduleWorkbook(book, schedule, shop).fill();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private void fill() {
        sheet(
                "Tasks",
                TaskCsv.HEADER.subList(1, TaskCsv.HEADER.size()),
                schedule.tasks().stream().map(this::task));
        sheet(
                "Orders",
                List.of("order", "end", "due", "tardiness (" + schedule.unit().label() + "s)", "shortfall", "why"),
                schedule.orders().stream().map(this::order));
        sheet(
                "Blocked",
                List.of("order", "operation", "reason"),
                schedule.blocked().stream()
                        .map(blocked -> List.of(blocked.order(), blocked.operation(), blocked.reason())));
        sheet(
                "Summary",
                List.of("item", "value"),
                Stream.concat(summary(), schedule.warnings().stream().map(warning -> List.of("warning", warning))));
    }

    private List<Object> task(Task task) {
        Span setup = task.setup();
        return List.of(
                task.id().order(),
                task.id().operation(),
                task.id().batch(),
                task.pieces().decimal(),
                Objects.requireNonNullElse(task.machine(), ""),
                task.state().label(),
                time(setup == null ? null : setup.from()),
                time(setup == null ? null : setup.until()),
                time(task.start()),
                time(task.end()));
    }

    private List<Object> order(OrderOutcome outcome) {
        Order order = shop.orders().get(outcome.id());
        return List.of(
                outcome.id(),
                time(outcome.end()),
                time(order == null ? null : order.due()),
                ScheduleJson.inUnits(outcome.tardiness(), schedule.unit()),
                outcome.missing().decimal(),
                outcome.why() == null ? "" : outcome.why().text());
    }

    private Stream<List<Object>> summary() {
        Score score = schedule.objective();
        return Stream.of(
                List.of("shop", schedule.shop()),
                List.of("as of", time(schedule.asOf())),
                List.of("time zone", shop.zone().getId()),
                List.of("time unit", schedule.unit().label()),
                List.of("objective", score.name().label()),
                List.of("value", score.value()),
                List.of("lower bound", score.lowerBound()),
                List.of("optimal", score.optimal() ? "yes" : "not proven"),
                List.of("solver", schedule.solver().name()));
    }

    private Object time(@Nullable Long instant) {
        return instant == null ? "" : Phrases.local(instant, shop.zone());
    }

    private void sheet(String name, List<String> header, Stream<List<Object>> rows) {
        Worksheet sheet = book.newWorksheet(name);
        for (int column = 0; column < header.size(); column++) {
            sheet.value(0, column, header.get(column));
            sheet.style(0, column).bold().set();
        }
        sheet.freezePane(0, 1);
        List<List<Object>> all = rows.toList();
        for (int row = 0; row < all.size(); row++) {
            for (int column = 0; column < header.size(); column++) {
                cell(sheet, row + 1, column, all.get(row).get(column));
            }
        }
        sheet.setAutoFilter(0, 0, all.size(), header.size() - 1);
    }

    private static void cell(Worksheet sheet, int row, int column, Object value) {
        if (value instanceof LocalDateTime time) {
            sheet.value(row, column, time);
            sheet.style(row, column).format(TIME_FORMAT).set();
            sheet.width(column, TIME_WIDTH);
        } else if (value instanceof Number number) {
            sheet.value(row, column, number);
        } else if (!value.equals("")) {
            sheet.value(row, column, value.toString());
        }
    }
}
