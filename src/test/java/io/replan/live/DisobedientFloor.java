package io.replan.live;

import io.replan.schedule.Cause;
import io.replan.schedule.Task;
import io.replan.shop.Objective;
import io.replan.shop.Shop;
import io.replan.shop.TaskId;
import io.replan.testing.LiveShop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Invents a small shop with every feature, and then events that now follow its plan and now defy it. */
final class DisobedientFloor {
    /** An event, with its time in minutes and its data in single-quoted JSON. */
    record Happening(long minute, String type, String data) {}

    private static final List<String> FAMILIES = List.of("red", "blue", "green");
    private static final List<String> GROUPS = List.of("saws", "mills");

    private final Random random;
    private final List<Happening> delayed = new ArrayList<>();
    private List<String> machines = List.of("m0", "m1", "m2", "m3");
    private int named = 4;
    private long now;
    private boolean explicit;
    private final List<Cause> retractable = new ArrayList<>();
    private long revisionSeen = 1;

    /** Nothing that it says depends on the plan: all work is reported and has one machine, and no order may be split. */
    static DisobedientFloor explicit(long seed) {
        DisobedientFloor floor = new DisobedientFloor(seed);
        floor.explicit = true;
        return floor;
    }

    DisobedientFloor(long seed) {
        random = new Random(new SplittableRandom(seed).nextLong());
    }

    String shop() {
        List<String> orders = new ArrayList<>();
        List<String> ids = new ArrayList<>();
        for (int count = 0; count < 4; count++) {
            orders.add(order(ids));
            ids.add("o" + named);
        }
        return object(
                "'timeZone':'Europe/Berlin'",
                "'machines':"
                        + IntStream.range(0, 4)
                                .mapToObj(m -> machine("m" + m, GROUPS.get(m % 2)))
                                .toList(),
                "'resources':[{'id':'crane','capacity':2}]",
                "'calendars':[" + calendar("days") + "," + calendar("site") + "]",
                maybe(0.7, () -> "'setups':[{'from':'*','to':'*','duration':" + between(1, 20) + "}]"),
                settings(),
                "'orders':" + orders);
    }

    /** The next event. Some are held back and come late, and some come twice. */
    Happening next(ShopState state) {
        machines = List.copyOf(state.shop().machines().keySet());
        if (state.schedule().revision() > revisionSeen) {
            revisionSeen = state.schedule().revision();
            retractable.addAll(state.schedule().causes());
        }
        if (!retractable.isEmpty() && chance(0.05)) {
            Cause wrong = retractable.remove(Math.max(0, retractable.size() - between(1, chance(0.7) ? 4 : 60)));
            return event("event.retracted", "'source':'" + wrong.source() + "'", "'id':'" + wrong.id() + "'");
        }
        if (!delayed.isEmpty() && chance(0.15)) {
            return delayed.remove(random.nextInt(delayed.size()));
        }
        now += chance(0.3) ? 0 : between(1, chance(0.05) ? 600 : 20);
        Happening event = state.schedule().tasks().isEmpty() || chance(0.45) ? office(state.shop()) : floor(state);
        if (chance(0.15)) {
            delayed.add(event);
            return chance(0.5) ? event : next(state);
        }
        return event;
    }

    private Happening floor(ShopState state) {
        List<Task> open = state.schedule().tasks().stream()
                .filter(task -> task.state() != Task.State.DONE)
                .toList();
        Task task = open.isEmpty() || chance(0.15)
                ? pick(state.schedule().tasks())
                : open.get(random.nextInt(Math.min(3, open.size())));
        String machine = task.machine() == null || chance(0.2)
                ? maybe(0.5, () -> "'machine':'" + anyMachine() + "'")
                : "'machine':'" + task.machine() + "'";
        String counts = fields(
                maybe(0.6, () -> "'good':" + (chance(0.1) ? 2 : 1) * between(0, task.quantity() + 1)),
                maybe(0.3, () -> "'scrap':" + between(0, 2)));
        String remaining = "'remaining':" + between(0, 40);
        boolean running = task.state() == Task.State.RUNNING;
        return switch (running && chance(0.5) ? 4 : random.nextInt(12)) {
            case 9 -> about(task.id(), "operation.paused", maybe(0.6, () -> "'until':" + (now + between(1, 60))));
            case 10 ->
                event(
                        "batch.split",
                        "'order':'" + task.id().order() + "'",
                        "'batch':" + task.id().batch(),
                        "'quantity':" + between(1, 3));
            case 11 -> outOfTurn(state, counts);
            case 0 -> about(task.id(), "setup.started", machine);
            case 1, 2 -> about(task.id(), "operation.started", machine);
            case 3 -> about(task.id(), "operation.progressed", counts.isEmpty() ? remaining : counts);
            case 4, 5 -> about(task.id(), "operation.completed", chance(0.3) ? counts : "");
            case 6 -> about(task.id(), "operation.interrupted", chance(0.5) ? remaining : "");
            case 7 ->
                about(
                        pick(state.schedule().tasks()).id(),
                        "operation.pinned",
                        fields(
                                maybe(0.6, () -> "'machine':'" + anyMachine() + "'"),
                                maybe(0.6, () -> "'start':" + (now + between(-10, 300)))));
            default ->
                about(
                        state.schedule().tasks().stream()
                                .filter(Task::pinned)
                                .findAny()
                                .orElse(task)
                                .id(),
                        "operation.unpinned",
                        "");
        };
    }

    /** Skips a scan, begins on the first pieces of the step before, or takes up finished work again. */
    private Happening outOfTurn(ShopState state, String counts) {
        TaskId task = pick(state.schedule().tasks()).id();
        return chance(0.4) || counts.isEmpty()
                ? about(task, "operation.started", "")
                : about(task, chance(0.5) ? "operation.completed" : "operation.progressed", counts);
    }

    private Happening sync(List<String> orders) {
        List<String> listed = new ArrayList<>();
        orders.stream()
                .filter(id -> chance(0.8))
                .forEach(id ->
                        listed.add(object("'id':'" + id + "'", maybe(0.4, () -> pick(List.of(batching(), dates()))))));
        listed.add(order(orders));
        return event(
                "orders.synced",
                "'orders':" + listed,
                "'missing':'" + pick(List.of("keep", "cancel", "complete")) + "'");
    }

    private String outage() {
        return maybe(0.4, () -> "'id':'" + pick(List.of("jam", "service")) + "'");
    }

    private Happening office(Shop shop) {
        List<String> orders = List.copyOf(shop.orders().keySet());
        String order = "'id':'" + (orders.isEmpty() || chance(0.1) ? "o" + between(1, named) : pick(orders)) + "'";
        String held = shop.orders().values().stream()
                .filter(o -> o.progress().held())
                .findAny()
                .map(o -> "'id':'" + o.id() + "'")
                .orElse(order);
        String machine = anyMachine();
        return switch (orders.size() < 3 ? 0 : random.nextInt(18)) {
            case 17 -> sync(orders);
            case 0, 1, 2 -> new Happening(now, "order.arrived", order(orders));
            case 3, 4 ->
                event(
                        "order.changed",
                        order,
                        pick(List.of(route(), batching(), dates(), family(), links(orders), "'calendar':null")));
            case 5 -> event("order.cancelled", order);
            case 6 -> event("order.held", order);
            case 7 -> event("order.resumed", held);
            case 8 -> new Happening(now, "machine.added", machine("m" + ++named, pick(GROUPS)));
            case 9 ->
                event(
                        "machine.changed",
                        "'id':'" + machine + "'",
                        pick(List.of(
                                family(),
                                "'availableFrom':" + (now + between(-50, 100)),
                                "'calendar':'days'",
                                "'calendar':null",
                                "'downtime':[{'from':" + (now + between(-40, 40)) + ",'until':"
                                        + (now + between(41, 90)) + "}]",
                                "'group':'" + pick(GROUPS) + "'",
                                "'maxTasks':" + between(2, 5))));
            case 10 -> event("machine.removed", "'id':'" + machine + "'");
            case 11 ->
                event(
                        "machine.down",
                        "'machine':'" + machine + "'",
                        outage(),
                        maybe(0.3, () -> "'from':" + (now + between(-30, 60))),
                        maybe(0.7, () -> "'until':" + (now + between(61, 200))));
            case 12, 13 -> event("machine.up", "'machine':'" + machine + "'", outage());
            case 14 ->
                event(
                        "setup.changed",
                        "'setups':["
                                + object(
                                        "'from':'" + pick(FAMILIES) + "'",
                                        "'to':'" + pick(FAMILIES) + "'",
                                        "'duration':" + between(0, 30),
                                        maybe(0.3, () -> "'machine':'" + machine + "'"))
                                + "]");
            case 15 ->
                event(
                        "shop.changed",
                        pick(List.of(
                                settings(),
                                "'calendars':[" + calendar("days") + "]",
                                "'resources':[{'id':'crane','capacity':" + between(1, 3) + "}]")));
            default -> event("clock.ticked");
        };
    }

    private String settings() {
        return fields(
                maybe(
                        0.6,
                        () -> "'objective':'"
                                + pick(List.of(Objective.values()).subList(0, 3))
                                        .label() + "'"),
                maybe(0.5, () -> "'setupCrew':" + between(1, 2)),
                "'policy':"
                        + object(
                                "'progress':'" + (!explicit && chance(0.35) ? "assumed" : "reported") + "'",
                                maybe(explicit ? 0 : 0.3, () -> "'waitForOrders':" + between(0, 90)),
                                "'freeze':" + (chance(0.3) ? between(1, 90) : 0),
                                "'stability':" + pick(List.of(0.0, 0.01, 0.2))));
    }

    private String calendar(String id) {
        return "{'id':'%s','shifts':[{'days':['mon','tue','wed','thu','fri'],'from':'0%d:00','to':'%02d:00'}]}"
                .formatted(id, between(0, 4), between(5, 24));
    }

    private String machine(String id, String group) {
        return object(
                "'id':'" + id + "'",
                "'group':'" + group + "'",
                maybe(0.5, this::family),
                maybe(0.3, () -> "'calendar':'days'"),
                maybe(0.1, () -> "'minTasks':1"));
    }

    private String order(List<String> others) {
        return object(
                "'id':'o" + ++named + "'",
                route(),
                maybe(0.8, this::family),
                maybe(0.5, this::batching),
                maybe(0.6, this::dates),
                maybe(0.2, () -> links(others)),
                maybe(0.15, () -> "'calendar':'site'"));
    }

    private String route() {
        return "'operations':"
                + IntStream.range(0, between(1, 3)).mapToObj(this::operation).toList();
    }

    private String operation(int step) {
        boolean perPiece = chance(0.4);
        String length = chance(0.05)
                ? "0"
                : perPiece ? between(1, 5) + (chance(0.2) ? ".5" : "") : String.valueOf(between(5, 70));
        String where = switch (explicit ? 2 : random.nextInt(6)) {
            case 0 -> "'duration':" + length;
            case 1 -> "'durations':{'%s':%s,'%s':%d}".formatted(anyMachine(), length, pick(GROUPS), between(1, 30));
            default -> "'machines':['" + (explicit ? anyMachine() : pick(GROUPS)) + "'],'duration':" + length;
        };
        return object(
                "'id':'s" + step + "'",
                where,
                "'perPiece':" + perPiece,
                maybe(0.3, () -> "'setup':" + between(1, 10)),
                maybe(0.3, () -> "'needs':{'crane':" + between(1, 2) + "}"),
                maybe(explicit ? 0 : 0.1, () -> "'progress':'" + pick(List.of("assumed", "reported")) + "'"),
                maybe(0.15, () -> "'unbroken':true"));
    }

    private String batching() {
        return fields("'quantity':" + between(1, 12), maybe(explicit ? 0 : 0.6, () -> "'minBatch':" + between(2, 5)));
    }

    private String dates() {
        return fields(
                "'due':" + (now + between(0, 300)),
                "'weight':" + between(0, 3),
                maybe(0.4, () -> "'release':" + (now + between(0, 100))));
    }

    private String family() {
        return "'family':'" + pick(FAMILIES) + "'";
    }

    private String links(List<String> orders) {
        return orders.isEmpty() ? "" : "'after':['" + pick(orders) + "']";
    }

    private String anyMachine() {
        return machines.isEmpty() ? "m0" : pick(machines);
    }

    private Happening about(TaskId task, String type, String fields) {
        return new Happening(now, type, LiveShop.about(task.toString(), fields));
    }

    private Happening event(String type, String... fields) {
        return new Happening(now, type, object(fields));
    }

    private static String object(String... fields) {
        return "{" + fields(fields) + "}";
    }

    private static String fields(String... fields) {
        return Arrays.stream(fields).filter(field -> !field.isEmpty()).collect(Collectors.joining(","));
    }

    private String maybe(double probability, Supplier<String> field) {
        return chance(probability) ? field.get() : "";
    }

    private boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    private int between(int least, int most) {
        return random.nextInt(least, most + 1);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
