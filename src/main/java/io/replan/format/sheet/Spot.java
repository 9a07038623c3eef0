package io.replan.format.sheet;

import io.replan.format.Faults;
import io.replan.format.Words;

/**
 * A cell with its place.
 *
 * @param column -1 where the table has no such column
 * @param unit the seconds of the unit that its heading names, or 0
 * @param unitColumn where the row gives its unit, or -1
 */
record Spot(Grid grid, Grid.Line line, int column, long unit, int unitColumn) {
    Spot(Grid grid, Grid.Line line, int column) {
        this(grid, line, column, 0, -1);
    }

    Cell cell() {
        return line.at(column);
    }

    String text() {
        return cell().text();
    }

    String place() {
        return grid.place(line, column);
    }

    /** Records what is wrong with the value; {@code complaint} goes on from it. */
    void fault(Faults faults, String complaint) {
        faults.add(place(), (cell().isEmpty() ? "The empty cell" : Words.quote(text())) + " " + complaint);
    }
}
