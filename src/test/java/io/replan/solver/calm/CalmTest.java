package io.replan.solver.calm;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.schedule.Schedule;
import io.replan.shop.Shop;
import io.replan.solver.Dispatch;
import io.replan.solver.Planner;
import io.replan.solver.Request;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timetable;
import io.replan.testing.Solving;
import io.replan.testing.TinyShops;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@SuppressWarnings("deprecation") // The released names must go on working.
class CalmTest {
    private final Planner planner = new Planner((shop, failure) -> {
        throw new AssertionError(failure);
    });

    @Test
    void countsTheFewestTasksThatMustBePickedUp() {
        Problem p = Solving.problem(twoPresses(0, 5, 5, 5, 5));
        Anchor anchor = new Anchor(p, new int[] {0, 1, 2, 3}, new int[] {0, 0, 0, 0}, 0);

        assertThat(anchor.moved(Timetable.plan(p, new int[] {3, 0, 1, 2}, new int[4])))
                .isEqualTo(1);
        assertThat(anchor.moved(Timetable.plan(p, new int[] {3, 2, 1, 0}, new int[4])))
                .isEqualTo(3);
        assertThat(anchor.moved(Timetable.plan(p, new int[] {0, 1, 2, 3}, new int[] {1, 0, 1, 0})))
                .isEqualTo(2);
    }

    /** 500 + 300 and 400 + 400 are even. With 6 more, no plan ends before 806. */
    @Test
    void newWorkGoesInWithoutMovingAnyWhereThatCostsNothing() {
        Schedule next = revise(first(500, 300, 400, 400), twoPresses(0, 500, 300, 400, 400, 6));

        assertThat(next.objective().value()).isEqualByComparingTo("806");
        assertThat(next.changes().moved()).isEmpty();
    }

    /** 302 + 298 | 300 + 300, and 4 more: 604 as it stands, and 602 as 302 + 300 | 298 + 300 + 4. */
    @Test
    void aGainBelowStabilityMovesNothingButAtStabilityZeroItDoes() {
        Schedule before = first(302, 298, 300, 300);
        Schedule calm = revise(before, twoPresses(0.01, 302, 298, 300, 300, 4));
        Schedule eager = revise(before, twoPresses(0, 302, 298, 300, 300, 4));

        assertThat(calm.objective().value()).isEqualByComparingTo("604");
        assertThat(calm.changes().moved()).isEmpty();
        assertThat(eager.objective().value()).isEqualByComparingTo("602");
        assertThat(eager.changes().moved()).hasSize(2);
    }

    /** Four tens on each press, and 20 more: one ten has to cross over for 50. */
    @Test
    void aLargeGainMovesAsFewTasksAsItNeeds() {
        Schedule next =
                revise(first(10, 10, 10, 10, 10, 10, 10, 10), twoPresses(0.01, 10, 10, 10, 10, 10, 10, 10, 10, 20));

        assertThat(next.objective().value()).isEqualByComparingTo("50");
        assertThat(next.changes().moved()).hasSize(1);
    }

    @Test
    void backgroundSearchPublishesOnlyAGainAboveStability() {
        Shop hasty = twoPresses(0.01, 302, 298, 300, 300, 4);
        Schedule at604 = revise(first(302, 298, 300, 300), hasty);

        assertThat(planner.improve(Request.next("shop", hasty, at604, true, 1), Budget.ofSteps(2000)))
                .isNull();
        Shop exacting = twoPresses(0.001, 302, 298, 300, 300, 4);
        Schedule better = planner.improve(Request.next("shop", exacting, at604, true, 1), Budget.ofSteps(2000));
        assertThat(better.objective().value()).isEqualByComparingTo("602");
        assertThat(better.revision()).isEqualTo(at604.revision() + 1);
    }

    @Test
    void settlingKeepsEveryRuleOfMixedShops() {
        for (int seed = 0; seed < 300; seed++) {
            Problem p = Solving.problem(TinyShops.mixed(seed, 9));
            Plan old = Dispatch.plan(p);
            int[] rank = new int[p.tasks];
            IntStream.range(0, p.tasks).forEach(at -> rank[old.sequence[at]] = at % 3 == 2 ? -1 : at);
            int[] machine = IntStream.range(0, p.tasks)
                    .map(t -> rank[t] < 0 ? -1 : old.machine[t])
                    .toArray();
            Anchor anchor = new Anchor(p, rank, machine, 0);

            Plan found = new Calm(unused -> anchor, best -> best).between(old, old, Budget.ofSteps(3), seed);

            Solving.verified(found, 0);
            assertThat(found.violation).as("seed %d", seed).isLessThanOrEqualTo(old.violation);
            if (found.violation == old.violation) {
                assertThat(found.cost).as("seed %d", seed).isLessThanOrEqualTo(old.cost);
                assertThat(anchor.moved(found) == 0 || found.cost < old.cost)
                        .as("seed %d", seed)
                        .isTrue();
            }
        }
    }

    private Schedule first(int... minutes) {
        return planner.plan(Request.fresh("shop", twoPresses(0, minutes), 1), Budget.ofSteps(2000));
    }

    private Schedule revise(Schedule previous, Shop shop) {
        return planner.plan(Request.next("shop", shop, previous, false, 1), Budget.ofSteps(2000));
    }

    private static Shop twoPresses(double stability, int... minutes) {
        List<String> orders = IntStream.range(0, minutes.length)
                .mapToObj(n -> "{'id':'o%d','operations':[{'id':'press','machines':['press'],'duration':%d}]}"
                        .formatted(n, minutes[n]))
                .toList();
        return Solving.shop(
                "{'machines':[{'id':'p1','group':'press'},{'id':'p2','group':'press'}],'orders':%s,'policy':{'stability':%s}}"
                        .formatted(orders, stability));
    }
}
