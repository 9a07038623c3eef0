package io.replan.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.format.Json;
import io.replan.format.ShopJson;
import io.replan.schedule.Schedule;
import io.replan.schedule.Verifier;
import io.replan.shop.Shop;
import io.replan.solver.Dispatch;
import io.replan.solver.Drafts;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import io.replan.solver.reduce.Reduction;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;

/** Short ways for a test to read a shop, run one solver on it, and verify the plan. */
public final class Solving {
    private Solving() {}

    /** A shop from JSON text, in which single quotes may stand for double ones. It starts on 2027-01-04 unless it says. */
    public static Shop shop(String json) {
        byte[] text = json.replace('\'', '"').getBytes(StandardCharsets.UTF_8);
        return ShopJson.read(
                Json.parse(text), Instant.parse("2027-01-04T00:00:00Z").getEpochSecond());
    }

    /** A paper's example: rigs, due, due-late-machine, resources, batches or server. */
    public static Shop example(String name) {
        try (InputStream in = Solving.class.getResourceAsStream("/papers/" + name + ".json")) {
            return ShopJson.read(Json.parse(in.readAllBytes()), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Problem problem(Shop shop) {
        return Reduction.of(shop).problem();
    }

    /** Runs one solver from a dispatched plan, and fails if its best plan is invalid or its bound is above that. */
    public static Incumbent solve(Solver solver, Shop shop, Budget budget, long seed) {
        Incumbent incumbent = new Incumbent(Dispatch.plan(problem(shop)), false);
        solver.solve(incumbent, budget.until(incumbent::isOptimal), seed);
        verified(incumbent.best(), incumbent.bound());
        return incumbent;
    }

    /** The plan as a schedule, which the verifier must accept. */
    public static Schedule verified(Plan plan, long bound) {
        Schedule schedule = Drafts.of(plan, bound);
        assertThat(Verifier.faults(Reduction.behind(plan.problem).shop(), schedule))
                .isEmpty();
        return schedule;
    }

    /** A cost or a bound in the shop's time units. */
    public static double units(Problem problem, long cost) {
        Reduction reduction = Reduction.behind(problem);
        return reduction.seconds(cost).doubleValue() / reduction.shop().unit().seconds();
    }
}
