package io.replan.solver;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.bench.Room;
import io.replan.schedule.Blocked;
import io.replan.schedule.Schedule;
import io.replan.shop.Shop;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Plan;
import io.replan.solver.reduce.Reduction;
import io.replan.testing.LiveShop;
import io.replan.testing.Solving;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BlockingTest {

    private static final String RIGS =
            "{'machines':[{'id':'rig-1','downtime':[{'from':600}]},{'id':'rig-2'}],'orders':[%s]}";

    @Test
    void theOnlyRigThatCanDrillAWellIsKeptForIt() {
        LiveShop shop = rigs(well("A", "'due':540", "'rig-1','rig-2'", 480), well("B", "'due':600", "'rig-1'", 480));
        assertThat(shop.tasks())
                .containsExactlyInAnyOrder("A/drill rig-2 planned 0-480", "B/drill rig-1 planned 0-480");
        assertThat(shop.schedule().objective().optimal()).isTrue();
    }

    @Test
    void whereOnlyOneFitsTheLighterIsBlockedAndThePlanIsNotOptimal() {
        LiveShop shop = rigs(
                well("A", "'due':540,'weight':0.001", "'rig-1'", 480),
                well("B", "'due':600,'weight':1000", "'rig-1'", 480));
        assertThat(shop.blocked()).containsExactly("A/drill: rig-1 is down from 2027-01-04 10:00 with no end time");
        assertThat(shop.schedule().objective().optimal()).isFalse();
        assertThat(shop.improve(500)).isFalse();
        assertThat(shop.tick(0).schedule().objective().optimal()).isFalse();
    }

    @Test
    void amongEqualWeightsTheLaterDueDateIsBlockedAndAHeavierArrivalTakesThePlace() {
        LiveShop shop = rigs(well("A", "'due':900", "'rig-1'", 480), well("B", "'due':600", "'rig-1'", 480));
        assertThat(blocked(shop.schedule())).containsExactly("A");
        shop.send(0, "order.arrived", well("C", "'due':9000,'weight':2", "'rig-1'", 480));
        assertThat(blocked(shop.schedule())).containsExactly("A", "B");
    }

    @Test
    void workThatFitsInNoPlanLeavesThePlanOptimal() {
        LiveShop shop = rigs(well("A", "'due':900", "'rig-1'", 601), well("B", "'due':600", "'rig-1'", 480));
        assertThat(blocked(shop.schedule())).containsExactly("A");
        assertThat(shop.schedule().objective().optimal()).isTrue();
    }

    @Test
    void anOrderThatCannotEndTakesNoRoomFromOneThatCan() {
        LiveShop shop = rigs("""
                {'id':'A','due':1,'weight':9,'operations':[
                  {'id':'drill','machines':['rig-1'],'duration':400},{'id':'case','machines':['rig-1'],'duration':400}]}""", well("B", "'due':600", "'rig-1'", 480));
        assertThat(shop.tasks()).containsExactly("B/drill rig-1 planned 0-480");
    }

    @Test
    void aPermitThatRunsOutGoesBeforeAnEarlierDueDate() {
        LiveShop shop = LiveShop.of(
                "{'machines':[{'id':'rig'}],'calendars':[{'id':'permit','closed':[{'from':600,'until':'2099-01-01'}]}],'orders':[%s,%s]}"
                        .formatted(
                                well("A", "'due':1200", "'rig'", 480),
                                well("B", "'due':1800,'calendar':'permit'", "'rig'", 480)));
        assertThat(shop.tasks()).containsExactly("B/drill rig planned 0-480", "A/drill rig planned 480-960");
    }

    @Test
    void overtimeIsKeptForTheJobThatNeedsIt() {
        LiveShop shop = LiveShop.of("""
                {'calendars':[{'id':'c','shifts':[{'from':'08:00','to':'16:00'}],'open':[{'from':960,'until':1200}]}],
                 'machines':[{'id':'oven','calendar':'c'}],'orders':[
                  {'id':'short','due':1200,'operations':[{'id':'bake','machines':['oven'],'duration':180}]},
                  {'id':'long','due':1320,'operations':[{'id':'bake','machines':['oven'],'duration':660,'unbroken':true}]}]}""");
        assertThat(shop.blocked()).isEmpty();
        assertThat(shop.tasks().get(0)).isEqualTo("long/bake oven planned 480-1140");
    }

    @Test
    void anOrderIsSplitToFitWhatOthersLeave() {
        LiveShop shop =
                LiveShop.of("""
                {'machines':[{'id':'a','downtime':[{'from':100}]},{'id':'b','downtime':[{'from':100}]}],'orders':[%s,%s,
                  {'id':'C','quantity':100,'minBatch':5,'operations':[{'id':'x','machines':['a','b'],'duration':1,'perPiece':true}]}]}""".formatted(well("A", "'weight':5", "'a'", 50), well("B", "'weight':5", "'b'", 50)));
        assertThat(shop.blocked()).isEmpty();
        assertThat(shop.tasks()).hasSize(4);
    }

    @Test
    void nothingIsBlockedInShopsThatAreBuiltAroundAPlan() {
        for (int seed = 0; seed < 1000; seed++) {
            assertThat(repaired(Room.feasible(seed, 120), 3000))
                    .as("seed %d", seed)
                    .isEmpty();
        }
    }

    @Test
    void theBlockedWeightIsTheLeastOfAllChoices() {
        for (int seed = 0; seed < 100; seed++) {
            Random random = new Random(seed);
            int[] minutes = random.ints(8, 50, 400).toArray();
            int[] weights = random.ints(8, 1, 30).toArray();
            int least = IntStream.range(0, 1 << 8)
                    .filter(out -> sum(minutes, ~out) <= 600)
                    .map(out -> sum(weights, out))
                    .min()
                    .orElseThrow();
            String orders = IntStream.range(0, 8)
                    .mapToObj(n -> well("" + n, "'weight':" + weights[n], "'rig-1'", minutes[n]))
                    .collect(Collectors.joining(","));
            assertThat(repaired(Solving.shop(RIGS.formatted(orders)), 500).stream()
                            .mapToInt(id -> weights[Integer.parseInt(id)])
                            .sum())
                    .as("seed %d", seed)
                    .isEqualTo(least);
        }
    }

    /** The orders that are blocked before the search for a lower cost begins. */
    private static List<String> repaired(Shop shop, long steps) {
        Plan plan =
                Repair.of(Request.fresh("rigs", shop, 1), Budget.ofSteps(steps)).plan();
        return Reduction.behind(plan.problem).blocked().stream()
                .map(Blocked::order)
                .toList();
    }

    private static int sum(int[] values, int set) {
        return IntStream.range(0, values.length)
                .map(n -> (set >> n & 1) * values[n])
                .sum();
    }

    private static LiveShop rigs(String... orders) {
        return LiveShop.of(RIGS.formatted(String.join(",", orders)));
    }

    private static String well(String id, String fields, String rigs, int minutes) {
        return "{'id':'%s',%s,'operations':[{'id':'drill','machines':[%s],'duration':%d}]}"
                .formatted(id, fields, rigs, minutes);
    }

    private static List<String> blocked(Schedule schedule) {
        return schedule.blocked().stream().map(Blocked::order).toList();
    }
}
