package io.replan.format.sheet;

import java.math.BigDecimal;
import java.util.regex.Pattern;

/**
 * One cell of a table. In a text file every cell is text; a workbook also knows numbers, dates and times.
 *
 * @param text as a person sees it, without spaces around it; a date is in ISO 8601
 * @param number the value of a number, or the seconds of a time
 * @param unit the seconds of the unit that a number's format shows behind it, or 0
 */
record Cell(Kind kind, String text, BigDecimal number, long unit) {
    static final Cell EMPTY = new Cell(Kind.TEXT, "", BigDecimal.ZERO, 0);

    private static final Pattern EDGES = Pattern.compile("^[\\s\\h\\u200B\\uFEFF]++|(?<![\\s\\h])[\\s\\h\\u200B]++$");

    /** What a cell holds. */
    enum Kind {
        TEXT,
        NUMBER,
        DATE,
        TIME,
        ERROR
    }

    static Cell of(Kind kind, String text) {
        return new Cell(kind, EDGES.matcher(text).replaceAll(""), BigDecimal.ZERO, 0);
    }

    /** Whether it is neither a number nor a date. */
    boolean isWords() {
        return kind == Kind.TEXT && text.chars().anyMatch(Character::isLetter);
    }

    boolean isEmpty() {
        return text.isEmpty();
    }
}
