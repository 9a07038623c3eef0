package io.replan.solver.bound;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.testing.Exhaustive;
import io.replan.testing.Solving;
import io.replan.testing.TinyShops;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LowerBoundsTest {

    @Test
    void noBoundIsAboveWhatExhaustiveSearchFinds() {
        int tight = 0;
        for (int seed = 0; seed < 2000; seed++) {
            Problem problem = Solving.problem(TinyShops.mixed(seed, 5));
            Plan best = Exhaustive.best(problem);
            int span = Arrays.stream(best.end).max().orElse(0);
            long bound = Math.max(
                    LowerBounds.quick(problem, span, Budget.ofSteps(200)),
                    LowerBounds.priced(problem, span, best.cost + 3, Budget.ofSteps(60)));
            assertThat(bound).as("seed " + seed).isLessThanOrEqualTo(best.cost);
            tight += bound == best.cost ? 1 : 0;
        }
        assertThat(tight).as("shops whose bound is their optimum").isGreaterThan(800);
    }

    @Test
    void pricesOnACoarseGridStillGiveABound() {
        for (int seed = 0; seed < 600; seed++) {
            Problem problem = Solving.problem(TinyShops.mixed(seed, 5));
            long cost = Exhaustive.best(problem).cost;
            long bound = LowerBounds.priced(problem, 600 * (2 + seed % 3), cost + 3, Budget.ofSteps(2000));
            assertThat(bound).as("seed " + seed).isLessThanOrEqualTo(cost);
        }
    }

    @Test
    void aMachineIsBusyFromTheFirstArrivalAndItsLastTaskStillHasItsTail() {
        // The press can begin at 2, has 10 of work, and 3 of packing follows the last of it.
        Problem problem = Solving.problem(Solving.shop("""
                {'machines':[{'id':'press'}],'orders':[
                 {'id':'a','release':2,'operations':[{'id':'press','machines':['press'],'duration':4},{'id':'pack','duration':3}]},
                 {'id':'b','release':3,'operations':[{'id':'press','machines':['press'],'duration':6},{'id':'pack','duration':5}]}]}"""));
        assertThat(Solving.units(problem, LowerBounds.quick(problem, 100, Budget.ofSteps(100))))
                .isEqualTo(15);
    }

    @Test
    void ordersThatAreEachInTimeAloneAreProvedLateTogether() {
        // Three orders of 10, all due at 10, end at 10, 20 and 30.
        String order = "{'id':'%s','due':10,'operations':[{'id':'press','machines':['press'],'duration':10}]}";
        Problem problem = Solving.problem(Solving.shop("{'machines':[{'id':'press'}],'orders':"
                + Stream.of("a", "b", "c").map(order::formatted).toList() + "}"));
        assertThat(Solving.units(problem, LowerBounds.quick(problem, 3, Budget.ofSteps(100))))
                .isEqualTo(30);
    }
}
