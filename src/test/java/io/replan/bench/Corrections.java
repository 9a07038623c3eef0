package io.replan.bench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.audit.SettledEvent;
import io.replan.embedded.EmbeddedPostgres;
import io.replan.event.ClosedOrders;
import io.replan.event.Closure;
import io.replan.format.CloudEvent;
import io.replan.format.CloudEvents;
import io.replan.format.Json;
import io.replan.live.Reviser;
import io.replan.live.ShopState;
import io.replan.live.internal.Journal;
import io.replan.live.internal.Past;
import io.replan.live.internal.Rebuilt;
import io.replan.live.internal.ShopContext;
import io.replan.schedule.Changes;
import io.replan.schedule.Schedule;
import io.replan.schedule.Task;
import io.replan.shop.Order;
import io.replan.shop.Policy;
import io.replan.shop.Stage;
import io.replan.shop.internal.Rules;
import io.replan.solver.model.Budget;
import io.replan.store.Database;
import io.replan.store.ShopStore;
import io.replan.store.history.HistoryWriter;
import io.replan.testing.LiveShop;
import io.replan.testing.OwnServers;
import io.replan.testing.RunningService;
import io.replan.testing.Scratch;
import io.replan.testing.TestPorts;
import io.replan.testing.TopicReader;
import io.replan.testing.Traffic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.flywaydb.core.Flyway;
import org.jdbi.v3.core.Jdbi;

/**
 * Retractions almost 10,000 events back in the real service, and a sync of 10,000 orders. Each of those events has a
 * revision of its own, which is the slowest case, and making them takes minutes. Arguments: {@code sync} for that part
 * alone; or a folder, which keeps the histories: a run makes what is missing of them, or else times them.
 */
public final class Corrections {
    private static final int EVENTS = 9990;
    private static final int EVENTS_A_PLAN = 111;
    private static final int ORDERS = 200;
    private static final List<String> PROGRESS = List.of("reported", "assumed");

    private final Random random = new Random(1);
    private final Reviser reviser = new Reviser(Runs.PLANNER);
    private final String shop;
    private int events;
    private int orders;

    private Corrections(String shop) {
        this.shop = shop;
    }

    public static void main(String... arguments) throws IOException, InterruptedException {
        OwnServers.quietClients();
        if (arguments.length == 0 || !arguments[0].equals("sync")) {
            Path folder = arguments.length == 0 ? Scratch.folder() : Files.createDirectories(Path.of(arguments[0]));
            try (EmbeddedPostgres database = EmbeddedPostgres.start(folder, TestPorts.next())) {
                Flyway.configure()
                        .dataSource(database.jdbcUrl(), EmbeddedPostgres.USER, database.password())
                        .load()
                        .migrate();
                Jdbi jdbi = Jdbi.create(database.jdbcUrl(), EmbeddedPostgres.USER, database.password());
                boolean made = PROGRESS.stream()
                        .allMatch(shop -> new io.replan.store.history.History(jdbi).latestRevision(shop) >= EVENTS);
                PROGRESS.parallelStream().forEach(progress -> new Corrections(progress).live(jdbi));
                if (made || arguments.length == 0) {
                    retractions(database);
                }
            }
            if (arguments.length > 0) {
                return;
            }
            Scratch.delete(folder);
        }
        new Corrections("sync").sync();
    }

    /** A floor of 1,000 tasks on shifts that follows its plan, stored as the service would have. */
    private void live(Jdbi database) {
        ShopState stored = new ShopStore(new Database(database, UUID.randomUUID())).latest(shop);
        Journal journal = new Journal(stored, ShopContext.of(ClosedOrders.NONE));
        events = stored == null ? 0 : (int) stored.schedule().revision();
        orders = 2 * events;
        while (events < EVENTS) {
            database.useTransaction(transaction -> {
                do {
                    CloudEvent event = events == 0 ? defined(ORDERS, 5, 20, shop) : next(journal.state());
                    Map<String, Closure> closed = take(journal, event);
                    HistoryWriter.append(
                            transaction,
                            shop,
                            List.of(new SettledEvent(Instant.now(), null, event, new byte[0], null)),
                            journal.state());
                    transaction.execute("insert into shop values (?, 1) on conflict do nothing", shop);
                    closed.forEach((order, closure) -> transaction.execute(
                            "insert into closed_order values (?, ?, ?)", shop, order, closure.name()));
                } while (events % (EVENTS / 30) != 0);
            });
            System.err.println(shop + " progress: " + events + " events");
        }
    }

    /** The floor keeps to its plan, so most revisions need no planner. Gives the orders that have left. */
    private Map<String, Closure> take(Journal journal, CloudEvent event) {
        if (events % EVENTS_A_PLAN == 1) {
            return journal.revise(reviser, List.of(event), policy -> Budget.ofSteps(0))
                    .closed();
        }
        Schedule was = journal.state().schedule();
        Rebuilt next = Reviser.reapply(journal.state(), List.of(event), journal.context(), Rules.CURRENT);
        Map<String, Order> open = next.shop().orders();
        List<Task> tasks = was.tasks().stream()
                .filter(task -> open.containsKey(task.id().order()))
                .map(task -> {
                    Stage stage = open.get(task.id().order())
                            .progress()
                            .of(task.id().operation(), 1)
                            .stage();
                    Task.State state = stage instanceof Stage.Done
                            ? Task.State.DONE
                            : stage instanceof Stage.Waiting ? Task.State.PLANNED : Task.State.RUNNING;
                    return new Task(task.id(), 1, task.machine(), state, null, task.start(), task.end(), false);
                })
                .toList();
        journal.add(
                List.of(event),
                Rules.CURRENT,
                next,
                new Schedule(
                        shop,
                        events,
                        next.shop().asOf(),
                        was.unit(),
                        List.of(event.cause()),
                        was.objective(),
                        was.solver(),
                        tasks,
                        was.orders(),
                        List.of(),
                        Changes.between(List.of(), List.of()),
                        List.of()));
        return next.closed();
    }

    private CloudEvent next(ShopState state) {
        long now = state.shop().asOf();
        if (state.shop().orders().size() < ORDERS) {
            return event(now, "order.arrived", order(5, 20, (now - LiveShop.START) / 60));
        }
        ToLongFunction<Task> due = task -> task.state() == Task.State.PLANNED ? task.start() + 1 : task.end();
        Task task = state.schedule().tasks().stream()
                .filter(one -> one.state() != Task.State.DONE)
                .min(Comparator.comparingLong(due))
                .orElseThrow();
        if (shop.equals("assumed")) {
            return event(due.applyAsLong(task) + 60, "clock.ticked", "{}");
        }
        return task.state() == Task.State.PLANNED
                ? event(
                        task.start(),
                        "operation.started",
                        LiveShop.about(task.id().toString(), "'machine':'" + task.machine() + "'"))
                : event(
                        task.end(),
                        "operation.completed",
                        LiveShop.about(task.id().toString(), ""));
    }

    private static void retractions(EmbeddedPostgres database) throws InterruptedException {
        BlockingQueue<TopicReader.Message> schedules = new LinkedBlockingQueue<>();
        Map<String, String> settings = Map.of(
                "QUARKUS_DATASOURCE_JDBC_URL",
                database.jdbcUrl(),
                "QUARKUS_DATASOURCE_USERNAME",
                EmbeddedPostgres.USER,
                "QUARKUS_DATASOURCE_PASSWORD",
                database.password());
        try (RunningService service = RunningService.launch(settings).awaitReady();
                TopicReader unused =
                        new TopicReader(service.kafka(), service.topics().schedules(), schedules::add)) {
            Traffic other = Traffic.small("other-" + UUID.randomUUID());
            service.send(other.defined(Duration.ofMillis(10), Duration.ZERO).json());
            double[] alone = new double[100];
            for (int at = 0; at < alone.length; at++) {
                alone[at] = roundTrip(service, schedules, other.tick(), new ArrayList<>());
            }
            Runs.report(
                    "another shop's event, alone: median ms",
                    Runs.median(Arrays.stream(alone).skip(50)),
                    "");
            for (String progress : PROGRESS) {
                List<Double> beside = new ArrayList<>();
                for (int round = 1; round <= 3; round++) {
                    Runs.report(
                            progress + " progress: retraction " + round + ", ms",
                            retract(service, schedules, progress, other, beside),
                            "under 2000");
                }
                Runs.report(
                        "another shop's event meanwhile: median ms",
                        Runs.median(beside.stream().mapToDouble(millis -> millis)),
                        "no delay");
                Runs.report("another shop's event meanwhile: slowest ms", Collections.max(beside), "");
            }
        }
    }

    /** Takes back the oldest event that is not the definition or taken back already, while the other shop goes on. */
    private static double retract(
            RunningService service,
            BlockingQueue<TopicReader.Message> schedules,
            String shop,
            Traffic other,
            List<Double> beside)
            throws InterruptedException {
        JsonNode plan =
                Json.parse(service.get("/api/shops/" + shop + "/schedule").body(), 1);
        long done = plan.path("revision").asLong() - EVENTS;
        ObjectNode data = Json.object().put("source", shop).put("id", "e" + (done + 2));
        CloudEvent retraction = new CloudEvent(
                shop,
                "r" + done,
                Past.RETRACTION,
                shop,
                Instant.parse(plan.path("asOf").asText()).getEpochSecond(),
                data);
        List<TopicReader.Message> answers = new ArrayList<>();
        long began = System.nanoTime();
        service.send(Json.text(CloudEvents.toJson(retraction)));
        while (answers.stream().noneMatch(message -> message.key().equals(shop) && message.nanos() > began)) {
            if (System.nanoTime() - began > RunningService.PATIENCE.toNanos()) {
                throw new AssertionError(service.log());
            }
            beside.add(roundTrip(service, schedules, other.tick(), answers));
            Thread.sleep(100);
        }
        return (answers.get(answers.size() - 1).nanos() - began) / 1e6;
    }

    private static double roundTrip(
            RunningService service,
            BlockingQueue<TopicReader.Message> schedules,
            Traffic.Sent event,
            List<TopicReader.Message> others)
            throws InterruptedException {
        long began = System.nanoTime();
        service.send(event.json());
        while (true) {
            TopicReader.Message message =
                    requireNonNull(schedules.poll(RunningService.PATIENCE.toSeconds(), TimeUnit.SECONDS), service::log);
            if (!message.key().equals(event.shop())) {
                others.add(message);
            } else if (message.json().path("causes").findValuesAsText("id").contains(event.id())) {
                return (message.nanos() - began) / 1e6;
            }
        }
    }

    /** The same 100 changes, in a list of all orders and as events of their own, from the same plan. */
    private void sync() {
        CloudEvent defined = defined(10_000, 2, 100, "reported");
        Function<Policy, Budget> budget = policy -> Budget.of(policy.timeBudget());
        Journal synced = new Journal();
        synced.revise(reviser, List.of(defined), policy -> Runs.budget(5));
        ShopState before = synced.state();
        Journal single = new Journal(before, ShopContext.of(ClosedOrders.NONE));
        ArrayNode list = (ArrayNode) defined.data().path("orders").deepCopy();
        long moved = 0;
        for (int change = 0; change < 100; change++) {
            int at = 99 * change;
            ObjectNode order = (ObjectNode) list.get(at);
            CloudEvent event = switch (change % 4) {
                case 0 ->
                    event(
                            LiveShop.START,
                            "order.cancelled",
                            "{'id':" + list.remove(at).path("id") + "}");
                case 1 -> event(LiveShop.START, "order.arrived", order(2, 100, 0));
                case 2 ->
                    event(
                            LiveShop.START,
                            "order.changed",
                            order.put("quantity", 2).toString());
                default ->
                    event(
                            LiveShop.START,
                            "order.changed",
                            order.put("due", order.path("due").asInt() / 2).toString());
            };
            if (event.type().equals("order.arrived")) {
                list.add(event.data());
            }
            moved += single.revise(reviser, List.of(event), budget)
                    .revised()
                    .schedule()
                    .changes()
                    .moved()
                    .size();
        }
        CloudEvent sync = event(LiveShop.START, "orders.synced", "{'missing':'cancel','orders':" + list + "}");
        Runs.report(
                "a sync of 10,000 orders: ms", Runs.millis(() -> synced.revise(reviser, List.of(sync), budget)), "");
        Runs.report("tasks that 100 events move, summed", (double) moved, "");
        Runs.report(
                "the same, from the first plan to the last",
                Changes.between(
                                before.schedule().tasks(),
                                single.state().schedule().tasks())
                        .moved()
                        .size(),
                "");
        Runs.report(
                "tasks that the sync moves",
                synced.state().schedule().changes().moved().size(),
                "no more");
    }

    private CloudEvent defined(int count, int operations, int machines, String progress) {
        return event(LiveShop.START, "shop.defined", """
                {'policy':{'progress':'%s','improveFor':0},'machines':%s,'orders':%s,
                 'calendars':[{'id':'shifts','shifts':[{'days':['mon','tue','wed','thu','fri'],'from':'06:00','to':'22:00'}]}]}""".formatted(
                        progress,
                        IntStream.range(0, machines)
                                .mapToObj("{'id':'m%d','calendar':'shifts'}"::formatted)
                                .toList(),
                        IntStream.range(0, count)
                                .mapToObj(unused -> order(operations, machines, 0))
                                .toList()));
    }

    private String order(int operations, int machines, long minute) {
        return "{'id':'o%d','due':%d,'operations':%s}"
                .formatted(
                        ++orders,
                        minute + 1000 + random.nextInt(machines > 20 ? 25_000 : 6000),
                        IntStream.range(0, operations)
                                .mapToObj(step -> {
                                    int first = random.nextInt(machines);
                                    return "{'id':'s%d','machines':['m%d','m%d'],'duration':%d,'perPiece':true}"
                                            .formatted(step, first, (first + 1) % machines, 10 + random.nextInt(90));
                                })
                                .toList());
    }

    private CloudEvent event(long time, String type, String data) {
        return new CloudEvent(shop, "e" + ++events, type, shop, time, Json.parse(data.replace('\'', '"'), 1));
    }
}
