package io.replan.format.sheet;

import io.replan.format.Words;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A grid under its header. What stands above the header is a title. */
final class Table {
    /** The header is among so many first rows. */
    static final int HEADER_WITHIN = 30;

    final Grid grid;
    final Grid.Line header;

    private final Map<Column, Integer> positions = new EnumMap<>(Column.class);
    private final Map<Column, Long> units = new EnumMap<>(Column.class);
    private final List<Row> rows = new ArrayList<>();

    /** One row below the header. */
    record Row(Table table, Grid.Line line) {
        Spot at(Column column) {
            return new Spot(table.grid, line, table.position(column), table.units.getOrDefault(column, 0L));
        }

        boolean has(Column column) {
            return !line.at(table.position(column)).isEmpty();
        }
    }

    private Table(Grid grid, Grid.Line header) {
        this.grid = grid;
        this.header = header;
    }

    /** Null, with a fault, where the grid lacks a column that the topic needs. */
    static @Nullable Table of(Grid grid, Topic topic, Findings findings) {
        Grid.Line header = header(grid, topic);
        Table table = new Table(grid, header);
        List<Integer> unknown = table.locate(topic, findings);
        if (topic == Topic.CHANGEOVERS && !table.has(Column.DURATION)) {
            // A matrix: its headings are families, and its corner may be blank.
            table.positions.remove(Column.TO);
            table.positions.putIfAbsent(Column.FROM, table.position(Column.MACHINE) + 1);
        } else {
            table.passOver(unknown, topic, findings);
        }
        List<String> missing = topic.required().stream()
                .filter(column -> !table.has(column))
                .map(Column::label)
                .toList();
        if (!missing.isEmpty()) {
            findings.faults.add(
                    grid.place(header, -1),
                    "The header has no column %s. A table of %s needs the columns %s."
                            .formatted(
                                    missing.stream().map(Words::quote).collect(Collectors.joining(" or ")),
                                    topic.label(),
                                    topic.required().stream().map(Column::label).collect(Collectors.joining(", "))));
            return null;
        }
        table.takeRows(findings);
        return table;
    }

    /** Whether the grid has every column that the topic needs. */
    static boolean suits(Grid grid, Topic topic) {
        return !grid.lines().isEmpty() && columnsIn(header(grid, topic), topic).containsAll(topic.required());
    }

    boolean has(Column column) {
        return positions.containsKey(column);
    }

    /** From 0; -1 where there is no such column. */
    int position(Column column) {
        return positions.getOrDefault(column, -1);
    }

    List<Row> rows() {
        return rows;
    }

    /** The first row with the most known headings; where none has any, the first with several cells. */
    private static Grid.Line header(Grid grid, Topic topic) {
        Grid.Line best = grid.lines().get(0);
        long most = 0;
        for (Grid.Line line :
                grid.lines().subList(0, Math.min(HEADER_WITHIN, grid.lines().size()))) {
            long filled = line.cells().stream().filter(cell -> !cell.isEmpty()).count();
            long score = 2L * columnsIn(line, topic).size() + (filled > 1 ? 1 : 0);
            if (score > most) {
                most = score;
                best = line;
            }
        }
        return best;
    }

    private static Set<Column> columnsIn(Grid.Line line, Topic topic) {
        return line.cells().stream()
                .flatMap(cell -> Stream.ofNullable(Column.of(cell.text())))
                .map(Column.Heading::column)
                .filter(topic.columns()::contains)
                .collect(Collectors.toSet());
    }

    /** Finds the known columns, and returns the positions of the others. */
    private List<Integer> locate(Topic topic, Findings findings) {
        List<Integer> unknown = new ArrayList<>();
        for (int at = 0; at < header.cells().size(); at++) {
            Column.Heading heading = Column.of(header.at(at).text());
            if (heading == null || !topic.columns().contains(heading.column())) {
                unknown.add(at);
            } else if (positions.putIfAbsent(heading.column(), at) == null) {
                units.put(heading.column(), heading.unit());
            } else {
                findings.faults.add(
                        grid.place(header, at),
                        "%s is a second column for %s. Remove or rename one of them."
                                .formatted(
                                        Words.quote(header.at(at).text()),
                                        Words.quote(heading.column().label())));
            }
        }
        return unknown;
    }

    /** A planner's own columns are welcome, but one that looks like a slip for ours would lose its data. */
    private void passOver(List<Integer> unknown, Topic topic, Findings findings) {
        List<String> absent = topic.columns().stream()
                .filter(column -> !has(column))
                .map(Column::label)
                .toList();
        List<String> own = new ArrayList<>();
        for (int at : unknown) {
            String heading = header.at(at).text();
            String meant = heading.isEmpty() ? null : Words.nearest(heading.toLowerCase(Locale.ROOT), absent);
            if (meant != null
                    && Math.abs(meant.length() - heading.length()) <= 1
                    && Character.toLowerCase(heading.charAt(0)) == meant.charAt(0)) {
                findings.faults.add(
                        grid.place(header, at),
                        "There is no column %s. Did you mean %s? If not, begin its heading with #."
                                .formatted(Words.quote(heading), Words.quote(meant)));
            } else if (!heading.isEmpty() && !heading.startsWith("#")) {
                own.add(Words.quote(heading));
            }
        }
        if (!own.isEmpty()) {
            findings.note(grid.label(), "These columns are not read: " + String.join(", ", own) + ".");
        }
    }

    private void takeRows(Findings findings) {
        int width = header.cells().size();
        while (width > 0 && header.at(width - 1).isEmpty()) {
            width--;
        }
        for (Grid.Line line : grid.lines()) {
            if (line.number() > header.number() && !line.cells().equals(header.cells())) {
                IntStream.range(width, line.cells().size())
                        .filter(at -> !line.at(at).isEmpty())
                        .findFirst()
                        .ifPresent(
                                at -> new Spot(grid, line, at, 0)
                                        .fault(
                                                findings.faults,
                                                "has no heading above it. Give it one, or put quotes around a cell that holds the delimiter."));
                rows.add(new Row(this, line));
            }
        }
    }
}
