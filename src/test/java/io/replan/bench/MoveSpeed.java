package io.replan.bench;

import io.replan.shop.Shop;
import io.replan.solver.Dispatch;
import io.replan.solver.internal.engine.MoveCost;
import io.replan.testing.Shops;
import io.replan.testing.Solving;
import java.time.Duration;

/** What a move of the engine costs on plants of 1,000 and 10,000 tasks, with shifts, changeovers, a crew and a crane. */
public final class MoveSpeed {
    private MoveSpeed() {}

    public static void main(String... arguments) {
        nanos(Shops.plant(1, 250, 25, true, true));
        double small = nanos(Shops.plant(2, 250, 25, true, true));
        double large = nanos(Shops.plant(2, 2500, 125, true, true));
        Runs.report("a move among 1,000 tasks, ns", small, "");
        Runs.report("a move among 10,000 tasks, ns", large, "");
        Runs.report("their ratio", large / small, "at most 2");
    }

    private static double nanos(Shop shop) {
        return MoveCost.nanos(Dispatch.plan(Solving.problem(shop)), Duration.ofSeconds(1));
    }
}
