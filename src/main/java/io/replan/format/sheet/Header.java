package io.replan.format.sheet;

import io.replan.format.Faults;
import io.replan.format.Words;
import io.replan.format.sheet.Headings.Meaning;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A grid's row of headings, and which column stands where. What is above it is a title. */
final class Header {
    /** The header is among so many first rows. */
    static final int WITHIN = 30;

    final Grid grid;
    final Grid.Line line;
    final Topic topic;
    final Headings headings;

    private final Map<Integer, Meaning> meanings = new TreeMap<>();
    private final Map<Column, Integer> positions = new EnumMap<>(Column.class);
    private final Map<Column, Integer> unitPositions = new EnumMap<>(Column.class);
    private final Map<Integer, Column> rivals = new TreeMap<>();

    Header(Grid grid, Topic topic, Headings headings) {
        this.grid = grid;
        this.topic = topic;
        this.headings = headings;
        line = find();
        for (int at = 0; at < line.cells().size(); at++) {
            Meaning meaning = headings.of(text(at), topic);
            if (meaning != null) {
                meanings.put(at, meaning);
            }
        }
        if (topic == Topic.OPERATIONS) {
            tellStepsApart();
        }
        meanings.forEach(this::claim);
        rivals.entrySet().removeIf(rival -> rank(rival.getKey()) > rank(position(rival.getValue())));
        if (topic == Topic.OPERATIONS) {
            placeUnits();
        }
        if (isMatrix()) {
            // Its headings are families, and its corner may be blank.
            positions.remove(Column.TO);
            positions.putIfAbsent(Column.FROM, position(Column.MACHINE) + 1);
        }
    }

    boolean isMatrix() {
        return topic == Topic.CHANGEOVERS && !has(Column.DURATION);
    }

    boolean has(Column column) {
        return positions.containsKey(column);
    }

    /** From 0; -1 where there is no such column. */
    int position(Column column) {
        return positions.getOrDefault(column, -1);
    }

    /** Of the column that holds the unit of each of a column's times; -1 where there is none. */
    int unitPosition(Column column) {
        return unitPositions.getOrDefault(column, -1);
    }

    String text(int at) {
        return line.at(at).text();
    }

    /** What the column at a position is read as; null where it is not. */
    @Nullable
    Meaning meaning(int at) {
        if (unitPositions.containsValue(at)) {
            return new Meaning(Column.UNIT, 0, false, 0);
        }
        Meaning meaning = meanings.get(at);
        return meaning != null && position(meaning.column()) == at ? meaning : null;
    }

    /** The seconds of the unit that a column's heading names, or 0. */
    long unit(Column column) {
        Meaning meaning = meanings.get(position(column));
        return meaning == null ? 0 : meaning.unit();
    }

    boolean isPerPiece() {
        Meaning meaning = meanings.get(position(Column.DURATION));
        return meaning != null && meaning.perPiece();
    }

    /** The positions of the headings that are the user's own. */
    List<Integer> others() {
        return IntStream.range(0, line.cells().size())
                .filter(at -> meaning(at) == null && !text(at).isEmpty() && !headings.isIgnored(text(at)))
                .boxed()
                .toList();
    }

    List<Column> missing() {
        return topic.required().stream().filter(column -> !has(column)).toList();
    }

    /** The first values of a column. */
    List<Cell> sample(int at, int most) {
        return grid.lines().stream()
                .filter(row -> row.number() > line.number() && !row.hidden())
                .map(row -> row.at(at))
                .filter(cell -> !cell.isEmpty())
                .limit(most)
                .toList();
    }

    void checkRivals(Faults faults) {
        rivals.forEach((at, column) -> faults.add(
                grid.place(line, at),
                "%s is a second column for %s, beside %s. Remove one, or say in --mapping which to read."
                        .formatted(
                                Words.quote(text(at)),
                                Words.quote(column.label()),
                                Words.quote(text(position(column))))));
    }

    /** The first row with the most known headings; where none has any, the first with the most words. */
    private Grid.Line find() {
        Grid.Line best = grid.lines().get(0);
        long most = 0;
        for (Grid.Line row :
                grid.lines().subList(0, Math.min(WITHIN, grid.lines().size()))) {
            List<Cell> filled =
                    row.cells().stream().filter(cell -> !cell.isEmpty()).toList();
            long words = filled.stream().filter(Cell::isWords).count();
            long known = filled.stream()
                    .map(cell -> headings.of(cell.text(), topic))
                    .filter(Objects::nonNull)
                    .map(Meaning::column)
                    .distinct()
                    .count();
            long score = topic == Topic.OPERATIONS
                    ? (known > 1 || words == filled.size() ? 3 * known : 0) + words
                    : 2 * known + (filled.size() > 1 ? 1 : 0);
            if (score > most) {
                most = score;
                best = row;
            }
        }
        return best;
    }

    /** Odoo's "Work Order" is a step of its "Manufacturing Order". Of two columns for the step, one may number it. */
    private void tellStepsApart() {
        List<Integer> orders = claimants(Column.ORDER);
        if (orders.size() > 1 && claimants(Column.OPERATION).isEmpty()) {
            orders.stream()
                    .filter(at -> Column.key(text(at)).equals("workorder") && rank(at) != Headings.MAPPED)
                    .forEach(at -> meanings.put(at, new Meaning(Column.OPERATION, 0, false, 0)));
        }
        List<Integer> steps = claimants(Column.OPERATION);
        List<Integer> numbered = steps.stream()
                .filter(at -> sample(at, WITHIN).stream().noneMatch(Cell::isWords))
                .toList();
        if (steps.size() == 2 && numbered.size() == 1 && rank(numbered.get(0)) != Headings.MAPPED) {
            // The better heading goes on naming the operation, so that the floor's reports find it.
            int number = numbered.get(0);
            int name = steps.get(steps.get(0) == number ? 1 : 0);
            boolean leads = rank(number) < rank(name);
            meanings.put(
                    leads ? name : number, new Meaning(leads ? Column.OPERATION_TEXT : Column.SEQUENCE, 0, false, 9));
        }
    }

    private List<Integer> claimants(Column column) {
        return meanings.entrySet().stream()
                .filter(entry -> entry.getValue().column() == column)
                .map(Map.Entry::getKey)
                .toList();
    }

    private int rank(int at) {
        return Objects.requireNonNull(meanings.get(at)).rank();
    }

    private void claim(int at, Meaning meaning) {
        Column column = meaning.column();
        if (column == Column.UNIT) {
            return;
        }
        if (!has(column) || meaning.rank() < rank(position(column))) {
            positions.put(column, at);
        } else if (!column.describes() && column != Column.STATUS && column != Column.SEQUENCE && !isMatrix()) {
            rivals.put(at, column);
        }
    }

    /** A column of units belongs to the times beside it. A lone one holds for all times whose heading names none. */
    private void placeUnits() {
        List<Integer> units = new ArrayList<>();
        for (int at = 0; at < line.cells().size(); at++) {
            Meaning meaning = meanings.get(at);
            boolean named = meaning == null
                    ? !headings.isMapped(text(at)) && Column.key(text(at)).matches(".*(unit|uom|einheit|едизм).*")
                    : meaning.column() == Column.UNIT;
            List<Cell> sample = named ? sample(at, 1000) : List.of();
            // Beside a quantity, "m" is metres.
            boolean metres = at == position(Column.QUANTITY) + 1 && has(Column.QUANTITY);
            if (sample.stream()
                    .anyMatch(cell -> Lexicon.unit(cell.text()) != 0
                            && !(metres && cell.text().length() == 1 && Lexicon.unit(cell.text()) == 60))) {
                units.add(at);
            }
        }
        List<Column> timed = positions.keySet().stream().filter(Column::isTimed).toList();
        boolean before = !units.isEmpty() && timed.stream().noneMatch(column -> position(column) == units.get(0) - 1);
        for (Column column : timed) {
            int beside = position(column) + (before ? -1 : 1);
            units.stream()
                    .filter(at -> Headings.namesOf(column).stream()
                                    .anyMatch(name -> name.length() > 2
                                            && Column.key(text(at)).contains(name))
                            && !meanings.containsKey(at))
                    .findFirst()
                    .or(() -> units.stream().filter(at -> at == beside).findFirst())
                    .or(() -> units.stream()
                            .filter(at -> units.size() == 1 && meanings.containsKey(at) && unit(column) == 0)
                            .findFirst())
                    .ifPresent(at -> unitPositions.put(column, at));
        }
    }
}
