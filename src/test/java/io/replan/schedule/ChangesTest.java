package io.replan.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.shop.TaskId;
import java.util.List;
import org.junit.jupiter.api.Test;

class ChangesTest {

    @Test
    void oneTaskBroughtToTheFrontIsMovedAndTheRestAreShifted() {
        Changes changes = Changes.between(
                List.of(task("a", "m", 0), task("b", "m", 1), task("c", "m", 2), task("d", "m", 3)),
                List.of(task("c", "m", 0), task("a", "m", 1), task("b", "m", 2), task("d", "m", 3)));
        assertThat(changes).isEqualTo(new Changes(List.of(), List.of(), List.of(id("c")), List.of(id("a"), id("b"))));
    }

    @Test
    void anotherMachineIsAMoveEvenAtTheSameTime() {
        Changes changes = Changes.between(
                List.of(task("a", "m", 0), task("gone", "m", 1)), List.of(task("a", "n", 0), task("new", "m", 1)));
        assertThat(changes)
                .isEqualTo(new Changes(List.of(id("new")), List.of(id("gone")), List.of(id("a")), List.of()));
    }

    @Test
    void workOnNoMachineOnlyShifts() {
        Changes changes = Changes.between(
                List.of(task("a", null, 0), task("b", null, 1)), List.of(task("b", null, 0), task("a", null, 1)));
        assertThat(changes).isEqualTo(new Changes(List.of(), List.of(), List.of(), List.of(id("b"), id("a"))));
    }

    private static TaskId id(String order) {
        return new TaskId(order, "op", 1);
    }

    private static Task task(String order, String machine, long start) {
        return new Task(id(order), 1, machine, Task.State.PLANNED, null, start, start + 1, false);
    }
}
