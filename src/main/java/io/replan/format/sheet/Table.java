package io.replan.format.sheet;

import io.replan.format.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows under a header, without those that are hidden or add up the others. */
final class Table {
    final Grid grid;
    final Header header;

    private final List<Row> rows = new ArrayList<>();

    /** One row below the header. */
    record Row(Table table, Grid.Line line) {
        Spot at(Column column) {
            Header header = table.header;
            return new Spot(
                    table.grid, line, header.position(column), header.unit(column), header.unitPosition(column));
        }

        boolean has(Column column) {
            return !line.at(table.header.position(column)).isEmpty();
        }
    }

    private Table(Header header) {
        this.grid = header.grid;
        this.header = header;
    }

    /** Null, with a fault, where the header lacks a column that its topic needs. */
    static @Nullable Table of(Header header, Findings findings) {
        header.checkRivals(findings.faults);
        Table table = new Table(header);
        if (!header.isMatrix()) {
            table.passOver(findings);
        }
        if (!header.missing().isEmpty()) {
            findings.faults.add(header.grid.place(header.line, -1), new Matches(header).complaint());
            return null;
        }
        table.takeRows(findings);
        return table;
    }

    boolean has(Column column) {
        return header.has(column);
    }

    List<Row> rows() {
        return rows;
    }

    /** A planner's own columns are welcome, but one that looks like a slip for ours would lose its data. */
    private void passOver(Findings findings) {
        List<String> own = new ArrayList<>();
        for (int at : header.others()) {
            String heading = header.text(at);
            String meant = new Matches(header).slip(heading);
            if (meant != null) {
                findings.faults.add(
                        grid.place(header.line, at),
                        "There is no column %s. Did you mean %s? If not, begin its heading with #."
                                .formatted(Words.quote(heading), Words.quote(meant)));
            } else if (!header.headings.isMapped(heading)) {
                own.add(Words.quote(heading));
            }
        }
        if (!own.isEmpty()) {
            findings.note(
                    grid.label(),
                    (header.topic.holdsOrders()
                                    ? "These columns are kept with their orders, but do not shape the plan: "
                                    : "These columns are not read: ")
                            + String.join(", ", own) + "." + new Matches(header).hintAtDueDates());
        }
    }

    private void takeRows(Findings findings) {
        int width = header.line.cells().size();
        while (width > 0 && header.line.at(width - 1).isEmpty()) {
            width--;
        }
        List<Row> hidden = new ArrayList<>();
        List<Row> totals = new ArrayList<>();
        for (Grid.Line line : grid.lines()) {
            if (line.number() <= header.line.number() || line.cells().equals(header.line.cells())) {
                continue;
            }
            Row row = new Row(this, line);
            if (line.hidden()) {
                hidden.add(row);
            } else if (header.topic == Topic.OPERATIONS ? isTotal(row) : closesWithTotal(row)) {
                totals.add(row);
            } else {
                IntStream.range(width, line.cells().size())
                        .filter(at -> !line.at(at).isEmpty())
                        .findFirst()
                        .ifPresent(
                                at -> new Spot(grid, line, at)
                                        .fault(
                                                findings.faults,
                                                "has no heading above it. Give it one, or put quotes around a cell that holds the delimiter."));
                rows.add(row);
            }
        }
        noteRows(hidden, "Hidden rows are not read: %s. Show them if they belong in the plan.", findings);
        noteRows(totals, "Rows of totals are not read: %s.", findings);
    }

    private void noteRows(List<Row> noted, String text, Findings findings) {
        if (!noted.isEmpty()) {
            findings.note(
                    grid.label(),
                    text.formatted(Findings.some(noted.stream()
                            .map(row -> "row " + row.line().number())
                            .collect(Collectors.toList()))));
        }
    }

    private boolean closesWithTotal(Row row) {
        return header.topic != Topic.ORDERS
                && row.line().equals(grid.lines().get(grid.lines().size() - 1))
                && Lexicon.isOnlyTotal(row.at(header.topic.required().get(0)).text());
    }

    /** A row with a machine is work, even for a customer named Total. One with no word must really be a sum. */
    private boolean isTotal(Row row) {
        if (row.has(Column.MACHINE)) {
            return !row.has(Column.ORDER)
                    && !row.has(Column.OPERATION)
                    && Lexicon.isTotal(row.at(Column.MACHINE).text());
        }
        String first = row.line().cells().stream()
                .filter(cell -> !cell.isEmpty())
                .findFirst()
                .orElse(Cell.EMPTY)
                .text();
        boolean named = Stream.of(Column.ORDER, Column.OPERATION).allMatch(row::has);
        if (named) {
            return Lexicon.isTotal(row.at(Column.OPERATION).text()) && isSum(row);
        }
        return Stream.of(
                                first,
                                row.at(Column.ORDER).text(),
                                row.at(Column.OPERATION).text())
                        .anyMatch(Lexicon::isTotal)
                || (!row.has(Column.OPERATION) && (has(Column.OPERATION) || !row.has(Column.ORDER)) && isSum(row));
    }

    /** Whether its duration is that of some rows just above it together. */
    private boolean isSum(Row row) {
        double left = roughly(row);
        for (int at = rows.size() - 1; at >= 0 && left > 0; at--) {
            left -= roughly(rows.get(at));
            if (Math.abs(left) < 1e-6) {
                return true;
            }
        }
        return false;
    }

    private static double roughly(Row row) {
        Cell cell = row.at(Column.DURATION).cell();
        return cell.kind() == Cell.Kind.TEXT && cell.text().matches("\\d{1,12}([.,]\\d{1,12})?")
                ? Double.parseDouble(cell.text().replace(',', '.'))
                : cell.number().doubleValue();
    }
}
