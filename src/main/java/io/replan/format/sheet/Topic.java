package io.replan.format.sheet;

import static io.replan.format.sheet.Column.AFTER;
import static io.replan.format.sheet.Column.AVAILABLE_FROM;
import static io.replan.format.sheet.Column.CALENDAR;
import static io.replan.format.sheet.Column.CAPACITY;
import static io.replan.format.sheet.Column.CONSUMES;
import static io.replan.format.sheet.Column.COST;
import static io.replan.format.sheet.Column.CUSTOMER;
import static io.replan.format.sheet.Column.DAYS;
import static io.replan.format.sheet.Column.DESCRIPTION;
import static io.replan.format.sheet.Column.DUE;
import static io.replan.format.sheet.Column.DURATION;
import static io.replan.format.sheet.Column.FAMILY;
import static io.replan.format.sheet.Column.FOLLOWS;
import static io.replan.format.sheet.Column.FROM;
import static io.replan.format.sheet.Column.GROUP;
import static io.replan.format.sheet.Column.KIND;
import static io.replan.format.sheet.Column.MACHINE;
import static io.replan.format.sheet.Column.MATERIAL;
import static io.replan.format.sheet.Column.MAX_BATCH;
import static io.replan.format.sheet.Column.MAX_TASKS;
import static io.replan.format.sheet.Column.MAX_WAIT;
import static io.replan.format.sheet.Column.MIN_BATCH;
import static io.replan.format.sheet.Column.MIN_TASKS;
import static io.replan.format.sheet.Column.MIN_WAIT;
import static io.replan.format.sheet.Column.NEEDS;
import static io.replan.format.sheet.Column.OPERATION;
import static io.replan.format.sheet.Column.OPERATION_AFTER;
import static io.replan.format.sheet.Column.OPERATION_CALENDAR;
import static io.replan.format.sheet.Column.OPERATION_FAMILY;
import static io.replan.format.sheet.Column.OPERATION_RELEASE;
import static io.replan.format.sheet.Column.OPERATION_TEXT;
import static io.replan.format.sheet.Column.ORDER;
import static io.replan.format.sheet.Column.OVEN_CAPACITY;
import static io.replan.format.sheet.Column.PART;
import static io.replan.format.sheet.Column.PER_PIECE;
import static io.replan.format.sheet.Column.PRODUCES;
import static io.replan.format.sheet.Column.QUANTITY;
import static io.replan.format.sheet.Column.RATE;
import static io.replan.format.sheet.Column.REASON;
import static io.replan.format.sheet.Column.RECEIPT;
import static io.replan.format.sheet.Column.RELEASE;
import static io.replan.format.sheet.Column.RESOURCE;
import static io.replan.format.sheet.Column.SEQUENCE;
import static io.replan.format.sheet.Column.SETTING;
import static io.replan.format.sheet.Column.SETUP;
import static io.replan.format.sheet.Column.SETUP_NEEDS;
import static io.replan.format.sheet.Column.SKILLS;
import static io.replan.format.sheet.Column.SPACE;
import static io.replan.format.sheet.Column.SPEED;
import static io.replan.format.sheet.Column.STATUS;
import static io.replan.format.sheet.Column.STOCK;
import static io.replan.format.sheet.Column.TO;
import static io.replan.format.sheet.Column.TRANSFER;
import static io.replan.format.sheet.Column.UNBROKEN;
import static io.replan.format.sheet.Column.UNIT;
import static io.replan.format.sheet.Column.VALUE;
import static io.replan.format.sheet.Column.WEIGHT;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a table is about. Its sheet or file is named after it. */
enum Topic {
    OPERATIONS("Vorgänge Arbeitsgänge операции"),
    ORDERS("Aufträge заказы"),
    MACHINES("Maschinen Arbeitsplätze станки оборудование"),
    SHIFTS("Schichten смены"),
    HOLIDAYS("Feiertage праздники"),
    DOWNTIME("Stillstände Wartung простои"),
    RESOURCES("Ressourcen ресурсы"),
    CHANGEOVERS("setups Rüstzeiten Rüstmatrix переналадки"),
    MATERIALS("Materialien Bestände материалы"),
    RECEIPTS("Zugänge поступления"),
    COSTS("Kosten затраты"),
    SETTINGS("Einstellungen настройки");

    private static final List<Column> OF_AN_ORDER = List.of(
            DUE,
            RELEASE,
            QUANTITY,
            FAMILY,
            WEIGHT,
            AFTER,
            MIN_BATCH,
            MAX_BATCH,
            CALENDAR,
            STATUS,
            PART,
            DESCRIPTION,
            CUSTOMER);

    private final String otherNames;

    Topic(String otherNames) {
        this.otherNames = otherNames;
    }

    boolean holdsOrders() {
        return this == OPERATIONS || this == ORDERS;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    List<Column> required() {
        return switch (this) {
            case OPERATIONS -> List.of(ORDER, MACHINE, DURATION);
            case ORDERS -> List.of(ORDER);
            case MACHINES -> List.of(MACHINE);
            case SHIFTS -> List.of(FROM, TO);
            case HOLIDAYS, CHANGEOVERS -> List.of(FROM);
            case DOWNTIME -> List.of(MACHINE, FROM);
            case RESOURCES -> List.of(RESOURCE, CAPACITY);
            case MATERIALS -> List.of(MATERIAL);
            case RECEIPTS -> List.of(MATERIAL, FROM, QUANTITY);
            case COSTS -> List.of(COST, RATE);
            case SETTINGS -> List.of(SETTING, VALUE);
        };
    }

    List<Column> columns() {
        List<Column> optional = switch (this) {
            case OPERATIONS ->
                Stream.concat(
                                Stream.of(
                                        OPERATION,
                                        SEQUENCE,
                                        SETUP,
                                        UNIT,
                                        PER_PIECE,
                                        NEEDS,
                                        UNBROKEN,
                                        OPERATION_TEXT,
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
                                        OPERATION_AFTER),
                                OF_AN_ORDER.stream())
                        .toList();
            case ORDERS -> OF_AN_ORDER;
            case MACHINES ->
                List.of(
                        GROUP,
                        AVAILABLE_FROM,
                        FAMILY,
                        CALENDAR,
                        MIN_TASKS,
                        MAX_TASKS,
                        SPEED,
                        COST,
                        OVEN_CAPACITY,
                        NEEDS,
                        SETUP_NEEDS);
            case SHIFTS -> List.of(CALENDAR, DAYS);
            case HOLIDAYS -> List.of(TO, CALENDAR, REASON);
            case DOWNTIME -> List.of(TO, REASON);
            case CHANGEOVERS -> List.of(TO, DURATION, MACHINE);
            case RESOURCES -> List.of(KIND, CALENDAR, SKILLS);
            case MATERIALS -> List.of(STOCK);
            case RECEIPTS -> List.of(RECEIPT);
            case COSTS, SETTINGS -> List.of();
        };
        return Stream.concat(required().stream(), optional.stream()).toList();
    }

    /** The topic that a sheet or file is named after, as in "Machines" or "plant - machines.csv"; or null. */
    static @Nullable Topic named(String name) {
        String key = Column.key(name.replaceFirst("(?i)\\.(csv|tsv|txt)$", "").replaceFirst("(?s)^.* - ", ""));
        return Arrays.stream(values())
                .filter(topic -> List.of(key, key + "s").contains(topic.label())
                        || key.equals(topic.label() + "s")
                        || Lexicon.words(topic.otherNames).contains(key))
                .findFirst()
                .orElse(null);
    }
}
