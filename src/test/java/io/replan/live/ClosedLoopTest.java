package io.replan.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.CloudEvent;
import io.replan.format.Json;
import io.replan.format.ShopJson;
import io.replan.schedule.Schedule;
import io.replan.schedule.Task;
import io.replan.schedule.Verifier;
import io.replan.shop.Stage;
import io.replan.shop.TaskId;
import io.replan.solver.Planner;
import io.replan.solver.Request;
import io.replan.solver.model.Budget;
import io.replan.testing.LiveShop;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Plays a disobedient floor against the planner. For a longer run, set the system property {@code replan.test.floors}. */
class ClosedLoopTest {
    private static final int FLOORS = Integer.getInteger("replan.test.floors", 25);
    private static final int REVISIONS = 80;

    private final Set<String> appliedTypes = new TreeSet<>();

    @Test
    void everyRevisionIsValidAndBegunWorkNeverMoves() {
        for (int seed = 1; seed <= FLOORS; seed++) {
            DisobedientFloor floor = new DisobedientFloor(seed);
            play(seed, floor.shop(), floor::next);
        }
        assertThat(appliedTypes)
                .as("all event types but those of people and materials")
                .hasSize(25);
    }

    @Test
    void soItIsUnderPlantRules() {
        for (int seed = 1; seed <= FLOORS / 2; seed++) {
            PlantFloor floor = new PlantFloor(seed);
            play(seed, floor.shop(), floor::next);
        }
        assertThat(appliedTypes).contains("resource.down", "resource.up", "material.changed", "material.received");
    }

    void play(int seed, String definition, Function<ShopState, DisobedientFloor.Happening> floor) {
        LiveShop shop = new LiveShop(40);
        List<CloudEvent> waiting = new ArrayList<>(List.of(shop.event(0, "shop.defined", definition)));
        ShopState before = null;
        for (int turn = 0; turn < REVISIONS; turn++) {
            try {
                Step step = shop.take(List.copyOf(waiting));
                if (step.revised() != null) {
                    check(before, step, shop);
                }
                if (turn % 10 == 9) {
                    ShopState published = shop.state();
                    shop.improve(80);
                    checkBegunWork(published, shop.state(), List.of());
                }
                waiting.subList(0, step.outcomes().size()).clear();
            } catch (AssertionError | RuntimeException e) {
                String state =
                        before == null ? "none" : new String(ShopJson.write(before.shop()), StandardCharsets.UTF_8);
                throw new AssertionError(
                        "Floor %d, turn %d: %s%nEvents: %s%nState: %s".formatted(seed, turn, e, waiting, state), e);
            }
            before = shop.state();
            int burst = turn == REVISIONS - 10 ? Reviser.BACKLOG + 1 : turn % 7 == 6 ? 3 : 1;
            while (waiting.size() < burst) {
                DisobedientFloor.Happening next = floor.apply(before);
                waiting.add(shop.event(next.minute(), next.type(), next.data()));
            }
        }
    }

    private void check(@Nullable ShopState before, Step step, LiveShop shop) {
        ShopState after = shop.state();
        List<CloudEvent> applied = step.applied();
        applied.forEach(event -> appliedTypes.add(event.type()));
        assertThat(Verifier.faults(after.shop(), after.schedule())).isEmpty();
        assertThat(after.schedule().causes())
                .isEqualTo(applied.stream().map(CloudEvent::cause).toList());
        assertThat(after.shop().orders().keySet()).noneMatch(shop.closed()::containsKey);
        assertThat(ShopJson.read(Json.parse(ShopJson.write(after.shop())), 0))
                .as("the state, as solve reads it")
                .isEqualTo(after.shop());
        if (before != null) {
            assertThat(after.schedule().revision()).isEqualTo(before.schedule().revision() + 1);
            if (applied.stream().noneMatch(event -> event.type().equals("event.retracted"))) {
                assertThat(after.shop().asOf())
                        .isGreaterThanOrEqualTo(before.shop().asOf());
                checkBegunWork(before, after, applied);
            }
            checkBound(after);
        }
    }

    /** Only an event about the task itself, or the loss of its machine, may change where and when it began. Only one about its order may resize its batch. */
    private static void checkBegunWork(ShopState before, ShopState after, List<CloudEvent> events) {
        Map<TaskId, Task> now = after.schedule().tasks().stream().collect(Collectors.toMap(Task::id, task -> task));
        for (Task was : before.schedule().tasks()) {
            TaskId id = was.id();
            Stage stage = before.shop()
                    .orders()
                    .get(id.order())
                    .progress()
                    .of(id.operation(), id.batch())
                    .stage();
            boolean begun = stage instanceof Stage.Running || stage instanceof Stage.Done;
            if (begun && now.containsKey(id) && events.stream().noneMatch(event -> concerns(event, was))) {
                assertThat(now.get(id))
                        .extracting(Task::machine, Task::setup, Task::start)
                        .containsExactly(was.machine(), was.setup(), was.start());
            }
            if (begun
                    && now.containsKey(id)
                    && events.stream()
                            .noneMatch(event -> event.data().toString().contains('"' + id.order() + '"'))) {
                assertThat(after.shop().orders().get(id.order()).progress().batches())
                        .containsEntry(
                                id.batch(),
                                before.shop()
                                        .orders()
                                        .get(id.order())
                                        .progress()
                                        .batches()
                                        .get(id.batch()));
            }
        }
    }

    private static boolean concerns(CloudEvent event, Task task) {
        JsonNode data = event.data();
        return event.type().equals("machine.removed")
                ? data.path("id").asText().equals(task.machine())
                : new TaskId(
                                data.path("order").asText(),
                                data.path("operation").asText(),
                                data.path("batch").asInt())
                        .equals(task.id());
    }

    /** A bound that is carried over from the last revision must hold for a plan made afresh. */
    private static void checkBound(ShopState state) {
        Schedule kept = state.schedule();
        if (kept.solver().reason().contains("stands")) {
            Schedule fresh = new Planner().plan(Request.fresh("shop", state.shop(), 1), Budget.ofSteps(40));
            if (fresh.blocked().equals(kept.blocked())
                    && kept.warnings().isEmpty()
                    && fresh.warnings().isEmpty()) {
                assertThat(kept.objective().lowerBound())
                        .isLessThanOrEqualTo(fresh.objective().value());
            }
        }
    }
}
