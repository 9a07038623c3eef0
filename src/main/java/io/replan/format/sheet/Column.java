package io.replan.format.sheet;

import java.util.Locale;
import java.util.regex.Pattern;

/** A column that some table may have. {@link Headings} knows what files call it. */
enum Column {
    ORDER,
    OPERATION,
    SEQUENCE,
    MACHINE,
    DURATION,
    DUE,
    RELEASE,
    QUANTITY,
    FAMILY,
    WEIGHT,
    AFTER,
    MIN_BATCH,
    CALENDAR,
    SETUP,
    PER_PIECE,
    NEEDS,
    UNBROKEN,
    STATUS,
    UNIT,
    PART,
    DESCRIPTION,
    OPERATION_TEXT,
    CUSTOMER,
    GROUP,
    AVAILABLE_FROM,
    MIN_TASKS,
    MAX_TASKS,
    DAYS,
    FROM,
    TO,
    REASON,
    RESOURCE,
    CAPACITY,
    MAX_BATCH,
    FOLLOWS,
    MIN_WAIT,
    MAX_WAIT,
    TRANSFER,
    SETUP_NEEDS,
    SPACE,
    CONSUMES,
    PRODUCES,
    OPERATION_FAMILY,
    OPERATION_CALENDAR,
    OPERATION_RELEASE,
    OPERATION_AFTER,
    SPEED,
    COST,
    OVEN_CAPACITY,
    KIND,
    SKILLS,
    MATERIAL,
    STOCK,
    RECEIPT,
    RATE,
    SETTING,
    VALUE;

    private static final Pattern NOT_A_LETTER = Pattern.compile("[^\\p{L}\\p{N}]+");

    /** The heading that messages and mappings use. */
    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    boolean isTimed() {
        return this == DURATION || this == SETUP || this == MIN_WAIT || this == MAX_WAIT;
    }

    /** Whether it only describes the work, and goes to {@code meta}. */
    boolean describes() {
        return this == PART || this == DESCRIPTION || this == OPERATION_TEXT || this == CUSTOMER;
    }

    /** A name without its case, spaces and punctuation, and with umlauts spelt out. */
    static String key(String name) {
        return NOT_A_LETTER
                .matcher(name.toLowerCase(Locale.ROOT))
                .replaceAll("")
                .replace("ä", "ae")
                .replace("ö", "oe")
                .replace("ü", "ue")
                .replace("ß", "ss")
                .replace('ё', 'е');
    }
}
