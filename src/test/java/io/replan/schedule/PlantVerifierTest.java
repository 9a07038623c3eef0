package io.replan.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.format.ScheduleJson;
import io.replan.solver.Planner;
import io.replan.solver.Request;
import io.replan.solver.model.Budget;
import io.replan.testing.Solving;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The verifier finds each broken plant rule: here a valid plan is checked against a shop that has one rule more. */
class PlantVerifierTest {
    /** B runs 0-10 beside A/a, and A/b runs 20-30. C and D share a load at 0-10. E pauses at 5-8, when its person is away. */
    private static final String SHOP = """
            {'timeUnit': 'second', 'objective': 'total-cost', 'costs': {'completion': 1, 'setup': 1},
             'calendars': [{'id': 'shift', 'closed': [{'from': 5, 'until': 8}]}, {'id': 'always'}],
             'resources': [{'id': 'p', 'kind': 'people', 'capacity': 1, 'calendar': 'shift', 'skills': ['weld']}, {'id': 'jig', 'capacity': 1}],
             'materials': [{'id': 'bar', 'stock': 3}],
             'machines': [{'id': 'm1'}, {'id': 'm2'}, {'id': 'oven', 'capacity': 2}],
             'orders': [
               {'id': 'A', 'quantity': 2, 'operations': [{'id': 'a', 'machines': ['m1'], 'duration': 10, 'needs': {'jig': 1}},
                                                         {'id': 'b', 'duration': 10, 'minWait': 10, 'consumes': {'bar': 1}}]},
               {'id': 'B', 'quantity': 4, 'operations': [{'id': 'x', 'machines': ['m2'], 'duration': 10}, {'id': 'y', 'duration': 8, 'transfer': 1}]},
               {'id': 'C', 'family': 'f', 'operations': [{'id': 'c', 'machines': ['oven'], 'duration': 10}]},
               {'id': 'D', 'family': 'f', 'operations': [{'id': 'd', 'machines': ['oven'], 'duration': 9}]},
               {'id': 'E', 'operations': [{'id': 'e', 'duration': 10, 'needs': {'weld': 1}}]}]}""";

    private static final Schedule PLAN =
            new Planner().plan(Request.fresh("test", Solving.shop(SHOP), 1), Budget.ofSteps(100));

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'minWait': 10          | 'minWait': 11                            | A/b begins before its work arrives
            'minWait': 10          | 'maxWait': 9                             | A/b waits too long
            'minWait': 10          | 'release': 21                            | A/b begins before its work arrives
            'id': 'x'              | 'id': 'x', 'after': ['C']                | B/x begins before its work arrives
            'transfer': 1          | 'transfer': 2                            | B/y begins before its work arrives
            'transfer': 1          | 'transfer': 1, 'minWait': 1              | B/y ends before its last pieces can
            'quantity': 4          | 'quantity': 4, 'maxBatch': 3             | B has a batch of 4, over 3
            'id': 'x'              | 'id': 'x', 'calendar': 'shift'           | B/x does not get 10 s
            {'id': 'm2'}           | {'id': 'm2', 'speed': 2}                 | B/x does not get 5 s
            {'id': 'm2'}           | {'id': 'm2', 'needs': {'jig': 0.5}}      | overloads jig
            {'id': 'm2'}           | {'id': 'm2', 'cost': 1}                  | the value is
            'id': 'x'              | 'id': 'x', 'needs': {'p': 0.5}           | overloads p
            'capacity': 1, 'calendar': 'shift' | 'capacity': 1                | E/e pauses for no reason
            'until': 8             | 'until': 9                               | E/e overloads p
            'skills': ['weld']}, {'id': 'jig', | 'skills': []}, {'id': 'jig', 'skills': ['weld'], | E/e uses nobody with the skill weld
            'capacity': 2          | 'capacity': 1.5                          | larger than its oven
            'id': 'd'              | 'id': 'd', 'family': 'g'                 | shares a load with another family
            'id': 'd'              | 'id': 'd', 'calendar': 'always'          | or other calendars
            'stock': 3             | 'stock': 1.9                             | A/b lacks bar
            'setup': 1             | 'flow': 1                                | the value is

            """)
    void aStricterShopRefusesThePlan(String was, String becomes, String fault) {
        assertThat(Verifier.faults(Solving.shop(SHOP), PLAN)).isEmpty();

        assertThat(Verifier.faults(Solving.shop(SHOP.replace(was, becomes)), PLAN))
                .anyMatch(found -> found.contains(fault));
    }

    @Test
    void falseFiguresAreFound() {
        String json = new String(ScheduleJson.write(PLAN), StandardCharsets.UTF_8)
                .replace("\"lateOrders\":0", "\"lateOrders\":1");

        assertThat(Verifier.faults(Solving.shop(SHOP), ScheduleJson.read(json.getBytes(StandardCharsets.UTF_8))))
                .containsExactly("the figures are not those of its tasks and orders");
    }
}
