package io.replan.testing;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** Writes workbooks as a spreadsheet program would. Its main method writes the template from the CSV files. */
public final class Workbooks {
    public static final Path TABLES = Path.of("examples", "templates", "tables");
    public static final Path TEMPLATE = Path.of("examples", "templates", "shop.xlsx");

    private Workbooks() {}

    public static void main(String... arguments) throws IOException {
        Map<String, List<String>> sheets = new LinkedHashMap<>();
        for (String name : List.of(
                "Operations",
                "Machines",
                "Shifts",
                "Holidays",
                "Downtime",
                "Resources",
                "Changeovers",
                "Materials",
                "Receipts",
                "Costs",
                "Settings")) {
            sheets.put(name, Files.readAllLines(TABLES.resolve(name.toLowerCase(Locale.ROOT) + ".csv")));
        }
        Files.write(TEMPLATE, of(sheets));
    }

    /** From lines with commas between their cells. What looks like a number, a date or a time becomes one. */
    public static byte[] of(Map<String, List<String>> sheets) {
        return write(book -> sheets.forEach((name, lines) -> {
            Worksheet sheet = book.newWorksheet(name);
            for (int row = 0; row < lines.size(); row++) {
                String[] cells = lines.get(row).split(",", -1);
                for (int column = 0; column < cells.length; column++) {
                    type(sheet, row, column, cells[column]);
                }
            }
            sheet.freezePane(0, 1);
        }));
    }

    public static byte[] write(Consumer<Workbook> content) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(bytes, "Replan", "1.0")) {
            content.accept(book);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static void type(Worksheet sheet, int row, int column, String text) {
        if (text.matches("(0|[1-9]\\d*)(\\.\\d+)?")) {
            sheet.value(row, column, new BigDecimal(text));
        } else if (text.matches("\\d\\d?:\\d\\d")) {
            sheet.value(
                    row,
                    column,
                    Duration.parse("PT" + text.replace(':', 'H') + "M").toSeconds() / 86_400.0);
            sheet.style(row, column).format("[h]:mm").set();
        } else if (text.matches("\\d{4}-.*")) {
            sheet.value(
                    row,
                    column,
                    LocalDateTime.parse((text + " 00:00").substring(0, 16).replace(' ', 'T')));
            sheet.style(row, column)
                    .format(text.contains(" ") ? "yyyy-mm-dd hh:mm" : "yyyy-mm-dd")
                    .set();
        } else if (!text.isEmpty()) {
            sheet.value(row, column, text);
        }
        if (row == 0) {
            sheet.style(row, column).bold().set();
            sheet.width(column, 17);
        }
    }
}
