package io.replan.format.sheet;

import io.replan.format.Words;
import io.replan.shop.BadInputException;
import io.replan.shop.Limits;
import java.util.List;

/**
 * The rows of one sheet or one CSV file that are not empty.
 *
 * @param name the sheet's, or the file's
 * @param label what stands before a cell's address in messages; empty where the file is the only one
 */
record Grid(String name, String label, List<Line> lines) {
    /** A row may offer its operation one machine, so there may be several times more rows than tasks. */
    static final int MOST_ROWS = 4 * Limits.CURRENT.openTasks();

    static final int MOST_CELLS = 20 * MOST_ROWS;

    /** A row; its number counts from 1, as a spreadsheet shows it. */
    record Line(int number, List<Cell> cells, boolean hidden) {
        Line(int number, List<Cell> cells) {
            this(number, cells, false);
        }

        Cell at(int column) {
            return column >= 0 && column < cells.size() ? cells.get(column) : Cell.EMPTY;
        }

        boolean isEmpty() {
            return cells.stream().allMatch(Cell::isEmpty);
        }
    }

    String place(Line line, int column) {
        String address = column < 0 ? "row " + line.number() : "cell " + letters(column) + line.number();
        return label.isEmpty() ? address : label + ", " + address;
    }

    static void checkSize(String label, int rows, long cells) {
        if (rows > MOST_ROWS || cells > MOST_CELLS) {
            throw new BadInputException(
                    label,
                    "It is past the limit of %s rows or %s cells. Split the shop, or raise REPLAN_LIMITS_OPEN_TASKS."
                            .formatted(Words.count(MOST_ROWS), Words.count(MOST_CELLS)));
        }
    }

    private static String letters(int column) {
        return (column < 26 ? "" : letters(column / 26 - 1)) + (char) ('A' + column % 26);
    }
}
