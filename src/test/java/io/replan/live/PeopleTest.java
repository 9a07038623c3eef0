package io.replan.live;

import static io.replan.live.PlantCases.SHIFTS;
import static io.replan.live.PlantCases.document;
import static io.replan.live.PlantCases.end;
import static io.replan.live.PlantCases.op;
import static io.replan.live.PlantCases.order;
import static io.replan.live.PlantCases.shop;
import static io.replan.live.PlantCases.span;
import static io.replan.live.PlantCases.task;
import static io.replan.live.PlantCases.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.replan.schedule.Task;
import io.replan.testing.LiveShop;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** People: their shifts, their skills and their absence. */
class PeopleTest {

    private static final String ONE = "'needs':{'staff':1}";
    private static final String TWO_THEN_ONE = SHIFTS
            + ",'resources':[{'id':'staff','kind':'people','staff':[{'calendar':'early','capacity':2},{'calendar':'late','capacity':1}]}]";
    private static final String ALONE = SHIFTS + ",'resources':[{'id':'staff','kind':'people','capacity':1}]";
    private static final String[] LONG_JOBS = {
        TWO_THEN_ONE, order("A", op("x", "A", 960, ONE)), order("B", op("x", "B", 960, ONE))
    };
    private static final String[] WELDERS = {
        SHIFTS,
        order("X", op("weld", "m1", 120, "'needs':{'alloy':1}")),
        order("Y", op("weld", "m2", 120, "'needs':{'steel':1}")),
        """
'resources':[{'id':'w1','kind':'people','capacity':1,'calendar':'early','skills':['steel','alloy']},
             {'id':'w2','kind':'people','capacity':1,'calendar':'early','skills':['steel']}]"""
    };

    @Test
    void twoWorkEarlyAndOneLate() {
        assertThat(value(shop(
                        TWO_THEN_ONE,
                        order("A", op("x", "A", 360, ONE)),
                        order("B", op("x", "B", 360, ONE)),
                        order("C", op("x", "C", 360, ONE)))))
                .isEqualTo(1080);
    }

    @Test
    void oneOfTwoLongJobsWaitsForTheMorning() {
        LiveShop shop = shop(LONG_JOBS);
        assertThat(value(shop)).isEqualTo(2280);
        assertThat(shop.schedule().tasks()).flatExtracting(Task::pauses).containsExactly(span(840, 1800));
    }

    @Test
    void soItDoesOnceBothHaveBegun() {
        LiveShop shop =
                shop(LONG_JOBS).start(360, "A/x", "A").start(370, "B/x", "B").tick(1000);
        assertThat(shop.tasks()).containsExactly("A/x A running 360-1320", "B/x B running 370-2290");
        assertThat(task(shop, "B").pauses()).containsExactly(span(840, 1800));
        shop.complete(1200, "A/x");
        assertThat(task(shop, "B").pauses()).containsExactly(span(840, 1200), span(1320, 1800));
        assertThat(end(shop, "B")).isEqualTo(2170);
    }

    @Test
    void assumedWorkPausesAsPlanned() {
        LiveShop shop = shop(LONG_JOBS)
                .send(0, "shop.changed", "{'policy':{'progress':'assumed'}}")
                .tick(500)
                .tick(900)
                .tick(2000);
        assertThat(shop.schedule().tasks())
                .singleElement()
                .extracting(Task::end)
                .isEqualTo(span(0, 2280).until());
    }

    @Test
    void nobodyStandsAtAClosedMachine() {
        assertThat(value(shop(
                        ALONE,
                        "'machines':[{'id':'m1','calendar':'early'},{'id':'m2','calendar':'late'}]",
                        order("A", "'due':1920", op("x", "m1", 600, ONE)),
                        order("B", "'due':1080", op("x", "m2", 240, ONE)))))
                .isZero();
    }

    @Test
    void norAtABrokenOne() {
        LiveShop shop = shop(
                        ALONE,
                        "'objective':'total-completion'",
                        order("A", op("x", "m1", 120, ONE)),
                        order("B", op("x", "m2", 60, ONE)))
                .start(0, "A/x", "m1")
                .send(30, "machine.down", "{'machine':'m1','until':2880}");
        assertThat(end(shop, "B")).isEqualTo(90);
    }

    @Test
    void norAtPausedWork() {
        LiveShop shop = shop(ALONE, order("A", op("x", "m1", 120, ONE)), order("B", op("x", "m2", 60, ONE)))
                .start(0, "A/x", "m1")
                .report(30, "operation.paused", "A/x", "'until':200");
        assertThat(end(shop, "B")).isEqualTo(90);
    }

    @Test
    void onePersonTendsTwoMachines() {
        List<String> machines = Stream.of("A", "B", "C")
                .map(id -> "{'id':'" + id + "','needs':{'staff':0.5}}")
                .toList();
        assertThat(value(shop(
                        ALONE,
                        "'machines':" + machines,
                        order("A", op("x", "A", 60)),
                        order("B", op("x", "B", 60)),
                        order("C", op("x", "C", 60)))))
                .isEqualTo(120);
    }

    @Test
    void aSetterOnDaysLoadsAMachineThatRunsAllNight() {
        assertThat(value(shop(
                        SHIFTS,
                        "'resources':[{'id':'setter','kind':'people','capacity':1,'calendar':'early'}]",
                        "'machines':[{'id':'cnc','setupNeeds':{'setter':1}}]",
                        order("A", op("x", "cnc", 720, "'setup':60")),
                        order("B", op("x", "cnc", 720, "'setup':60")))))
                .isEqualTo(2580);
    }

    @Test
    void eachSkillGetsItsPerson() {
        LiveShop shop = shop(WELDERS);
        assertThat(value(shop)).isEqualTo(480);
        assertThat(task(shop, "Y").uses()).isEqualTo(Map.of("steel", "w2"));
        assertThat(task(shop.start(360, "Y/weld", "m2"), "Y").uses()).isEqualTo(Map.of("steel", "w2"));
    }

    @Test
    void theAlloyWelderIsAway() {
        assertThat(end(shop(WELDERS).send(0, "resource.down", "{'resource':'w1','until':600}"), "X"))
                .isEqualTo(720);
    }

    @Test
    void workStopsWhileItsPersonIsAway() {
        LiveShop shop =
                shop(WELDERS).start(360, "X/weld", "m1").send(400, "resource.down", "{'resource':'w1','reason':'ill'}");
        assertThat(shop.blocked()).containsExactly("X/weld: w1 is away with no end time (ill)");
        assertThat(end(shop.send(500, "resource.up", "{'resource':'w1'}"), "X")).isEqualTo(580);
    }

    @Test
    void shiftsThatNeverMeetBlockOnlyTheirWork() {
        LiveShop shop = shop(
                SHIFTS,
                "'resources':[{'id':'staff','kind':'people','capacity':1,'calendar':'late'}]",
                "'machines':[{'id':'m1','calendar':'early'}]",
                order("A", op("x", "m1", 60, ONE)),
                order("B", op("x", "m1", 60)));
        assertThat(shop.blocked()).containsExactly("A/x: the shifts of staff never meet those of m1");
        assertThat(end(shop, "B")).isEqualTo(420);
    }

    @Test
    void yearsOfWorkPauseEveryNight() {
        LiveShop shop = new LiveShop(5)
                .send(0, "shop.defined", document(TWO_THEN_ONE, order("A", op("x", "m", 960 * 5 * 520, ONE))));
        assertThat(task(shop, "A").pauses()).hasSize(5 * 520 - 1);
    }

    @Test
    void equipmentCannotBeAway() {
        assertThat(shop("'resources':[{'id':'crane','capacity':1}]")
                        .refusal(0, "resource.down", "{'resource':'crane'}"))
                .contains("data.resource", "is not people", "shop.changed");
    }
}
