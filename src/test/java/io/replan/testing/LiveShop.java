package io.replan.testing;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.event.Closure;
import io.replan.format.CloudEvent;
import io.replan.format.Json;
import io.replan.format.ScheduleJson;
import io.replan.format.ShopJson;
import io.replan.live.Reviser;
import io.replan.live.ShopState;
import io.replan.live.Step;
import io.replan.live.internal.Journal;
import io.replan.live.internal.Rebuilt;
import io.replan.schedule.Schedule;
import io.replan.schedule.Task;
import io.replan.shop.Shop;
import io.replan.shop.internal.Rules;
import io.replan.solver.Planner;
import io.replan.solver.model.Budget;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * One live shop in memory, for tests that tell a timeline. Times are minutes from {@link #START}, and single quotes stand
 * for double ones. A solver alarm fails the test, and so does a state that cannot be stored or rebuilt.
 */
public final class LiveShop {
    /** A Monday. */
    public static final long START = Instant.parse("2027-01-04T00:00:00Z").getEpochSecond();

    private final List<Throwable> alarms = new CopyOnWriteArrayList<>();
    private final Reviser reviser = new Reviser(new Planner((shop, failure) -> alarms.add(failure)));
    private final Journal journal = new Journal();
    /** Kept as an audit would, from what is stored. */
    private final Journal audited = new Journal();

    private final long steps;

    private int sent;

    /** A shop that is not defined yet, and gets so many steps of search for each revision. */
    public LiveShop(long steps) {
        this.steps = steps;
    }

    public static LiveShop of(String shop) {
        return new LiveShop(400).send(0, "shop.defined", shop);
    }

    public CloudEvent event(long minute, String type, String data) {
        JsonNode json = Json.parse(data.replace('\'', '"').getBytes(StandardCharsets.UTF_8));
        return new CloudEvent("test", "e" + ++sent, type, "shop", START + 60 * minute, json);
    }

    /** Sends an event that must apply. */
    public LiveShop send(long minute, String type, String data) {
        assertThat(take(List.of(event(minute, type, data))).outcomes().get(0).rejection())
                .isNull();
        return this;
    }

    /** Sends an event about a task, named as {@code order/operation[/batch]}, with further fields. */
    public LiveShop report(long minute, String type, String task, String fields) {
        return send(minute, type, about(task, fields));
    }

    public LiveShop start(long minute, String task, String machine) {
        return report(minute, "operation.started", task, "'machine':'" + machine + "'");
    }

    public LiveShop complete(long minute, String task) {
        return report(minute, "operation.completed", task, "");
    }

    public LiveShop tick(long minute) {
        return send(minute, "clock.ticked", "{}");
    }

    /** Takes back the n-th event that was sent; the definition is the first. */
    public LiveShop retract(long minute, int number) {
        return send(minute, "event.retracted", "{'source':'test','id':'e" + number + "'}");
    }

    /** Sends an event that must be refused, and returns the reason. */
    public String refusal(long minute, String type, String data) {
        Step step = take(List.of(event(minute, type, data)));
        assertThat(step.revised()).isNull();
        return requireNonNull(step.outcomes().get(0).rejection());
    }

    /** One call of the reviser, which may leave some of the events waiting. */
    public Step take(List<CloudEvent> waiting) {
        Step step = journal.revise(reviser, waiting, policy -> Budget.ofSteps(steps));
        requireNoAlarm();
        assertThat(step.log())
                .isNotEmpty()
                .noneMatch(outcome -> String.valueOf(outcome.rejection()).startsWith("Replan failed"));
        if (step.revised() != null) {
            Rebuilt rebuilt = Reviser.reapply(audited.state(), step.applied(), audited.context(), Rules.CURRENT);
            assertThat(text(rebuilt.shop())).isEqualTo(text(shop()));
            audited.add(
                    step.applied(),
                    Rules.CURRENT,
                    new Rebuilt(ShopJson.readStored(ShopJson.write(shop())), rebuilt.closed(), rebuilt.reopened()),
                    ScheduleJson.read(ScheduleJson.write(schedule())));
            assertThat(audited.closed()).isEqualTo(closed());
        }
        return step;
    }

    /** Searches on in the background; true if that gave a revision. */
    public boolean improve(long moreSteps) {
        ShopState better = reviser.improve(state(), Budget.ofSteps(moreSteps));
        requireNoAlarm();
        if (better != null) {
            Rebuilt same = new Rebuilt(better.shop(), Map.of(), Set.of());
            journal.add(List.of(), Rules.CURRENT, same, better.schedule());
            audited.add(List.of(), Rules.CURRENT, same, better.schedule());
        }
        return better != null;
    }

    public ShopState state() {
        return requireNonNull(journal.state());
    }

    public Shop shop() {
        return state().shop();
    }

    public Schedule schedule() {
        return state().schedule();
    }

    public Map<String, Closure> closed() {
        return journal.closed();
    }

    /** The tasks, each as {@code A/turn lathe running 0-10 10-70}: its setup, if it has one, and then its processing. */
    public List<String> tasks() {
        return schedule().tasks().stream().map(LiveShop::line).toList();
    }

    /** The blocked work, each as {@code A/turn: the reason}. */
    public List<String> blocked() {
        return schedule().blocked().stream()
                .map(entry -> entry.order() + "/" + entry.operation() + ": " + entry.reason())
                .toList();
    }

    public String warnings() {
        return String.join("\n", schedule().warnings());
    }

    public static String about(String task, String fields) {
        String[] parts = task.split("/", -1);
        return "{'order':'%s','operation':'%s','batch':%s%s}"
                .formatted(parts[0], parts[1], parts.length > 2 ? parts[2] : "1", fields.isEmpty() ? "" : "," + fields);
    }

    private void requireNoAlarm() {
        if (!alarms.isEmpty()) {
            throw new AssertionError("The planner raised an alarm: " + alarms.get(0), alarms.get(0));
        }
    }

    private static String text(Shop shop) {
        return new String(ShopJson.write(shop), StandardCharsets.UTF_8);
    }

    private static String line(Task task) {
        return "%s %s %s %s%s"
                .formatted(
                        task.id(),
                        Objects.requireNonNullElse(task.machine(), "-"),
                        task.state().label(),
                        task.setup() == null
                                ? ""
                                : minutes(task.setup().from(), task.setup().until()) + " ",
                        minutes(task.start(), task.end()));
    }

    private static String minutes(long from, long until) {
        return (from - START) / 60 + "-" + (until - START) / 60;
    }
}
