package io.replan.solver.reduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.replan.shop.Machine;
import io.replan.shop.Shop;
import io.replan.solver.Dispatch;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.testing.Solving;
import io.replan.testing.TinyShops;
import org.junit.jupiter.api.Test;

class ReductionTest {

    @Test
    void theChangeoverTableAgreesWithTheShopsRows() {
        int charged = 0;
        for (int seed = 0; seed < 1000; seed++) {
            Shop shop = TinyShops.mixed(seed, 6);
            Reduction reduction = Reduction.of(shop);
            Problem p = reduction.problem();
            long tick = tickOf(reduction);
            for (int m = 0; m < p.machines; m++) {
                Machine machine = shop.machines().get(reduction.machineId(m));
                for (int to = 0; to < p.tasks; to++) {
                    for (int from = -1; from < p.tasks; from++) {
                        long expected = shop.changeovers()
                                .seconds(
                                        machine,
                                        from < 0 ? machine.family() : family(reduction, from),
                                        family(reduction, to));
                        assertThat(tick * p.changeover(m, from < 0 ? p.startFamily[m] : p.family[from], p.family[to]))
                                .as("seed " + seed)
                                .isEqualTo(expected);
                        charged += expected > 0 ? 1 : 0;
                    }
                }
            }
        }
        assertThat(charged).isGreaterThan(1000);
    }

    @Test
    void aTickIsTheLongestStepThatMeasuresEveryTime() {
        Reduction reduction = Reduction.of(Solving.shop("""
                {'orders':[{'id':'a','release':45,'operations':[{'id':'dry','duration':30},{'id':'cool','duration':'PT2H'}]}]}"""));
        assertThat(tickOf(reduction)).isEqualTo(15 * 60);
        assertThat(reduction.problem().durations).isDeepEqualTo(new int[][] {{2}, {8}});
    }

    @Test
    void everySplitKeepsTheTickAndRoundsEachBatchOnce() {
        Problem whole = Solving.problem(Solving.shop("""
                {'timeUnit':'second','orders':[{'id':'a','quantity':10,'minBatch':3,'operations':[{'id':'dip','duration':0.7,'perPiece':true}]}]}"""));
        assertThat(whole.durations).isDeepEqualTo(new int[][] {{7}});
        assertThat(whole.batches.resplit(new int[][] {{3, 3, 4}}).durations).isDeepEqualTo(new int[][] {{3}, {3}, {3}});
        assertThatThrownBy(() -> whole.batches.resplit(new int[][] {{2, 8}}))
                .hasMessageContaining("no split of order a");
    }

    private static String family(Reduction reduction, int task) {
        return reduction.shop().orders().get(reduction.id(task).order()).family();
    }

    private static long tickOf(Reduction reduction) {
        Plan plan = Dispatch.plan(reduction.problem());
        int last = plan.byStart()[plan.sequence.length - 1];
        return plan.end[last] == 0
                ? 3600
                : (reduction.task(plan, last).end() - reduction.shop().asOf()) / plan.end[last];
    }
}
