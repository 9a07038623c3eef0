package io.replan.live;

import io.replan.event.ClosedOrders;
import io.replan.event.Closure;
import io.replan.format.CloudEvent;
import io.replan.format.Words;
import io.replan.live.internal.LookupFailure;
import io.replan.live.internal.Rebuilt;
import io.replan.live.internal.ShopContext;
import io.replan.schedule.Schedule;
import io.replan.shop.BadInputException;
import io.replan.shop.Policy;
import io.replan.shop.Shop;
import io.replan.shop.internal.Rules;
import io.replan.solver.Planner;
import io.replan.solver.Request;
import io.replan.solver.model.Budget;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Applies a shop's events and revises its schedule. Any thread may call it. Repeats are the caller's to drop. */
public final class Reviser {
    /** With more events waiting than this, catching up matters more than a revision wherever one would be of use. */
    static final int BACKLOG = 64;

    private static final System.Logger LOG = System.getLogger(Reviser.class.getName());

    private final Planner planner;
    private final Warned warned = new Warned();

    public Reviser(Planner planner) {
        this.planner = planner;
    }

    /**
     * Takes the first of a shop's waiting events, and as many more as can share its revision. The caller calls again with
     * the rest. No event makes it throw; a failure of {@code closed} is passed on, so that the caller can try again.
     *
     * @param state null where the shop is not defined yet
     * @param budget gives the solving budget, from the policy as it stands after the events
     */
    public Step revise(
            @Nullable ShopState state, List<CloudEvent> waiting, ClosedOrders closed, Function<Policy, Budget> budget) {
        try {
            return revise(state, waiting, ShopContext.of(closed), budget);
        } catch (LookupFailure e) {
            throw e.failure();
        }
    }

    /**
     * The same for a caller that keeps the shop's history and its waiting events, and so can retract and wait for orders.
     * Throws {@link LookupFailure} where what it keeps cannot be read.
     */
    public Step revise(
            @Nullable ShopState state, List<CloudEvent> waiting, ShopContext context, Function<Policy, Budget> budget) {
        Burst burst = new Burst(state, context, Rules.CURRENT, warned);
        Admission admission = new Admission(burst, context);
        admission.take(waiting);
        List<Step.Outcome> outcomes = List.copyOf(admission.outcomes);
        if (burst.causes.isEmpty()) {
            return new Step(outcomes, null, Map.of());
        }
        Rebuilt result = burst.result();
        Shop shop = result.shop();
        Schedule previous = state == null ? null : state.schedule();
        Request request = Request.next(waiting.get(0).subject(), shop, previous, burst.isUneventful(), seed(previous));
        try {
            Schedule schedule =
                    StarvedWork.settle(planner, request, planner.plan(request, budget.apply(shop.policy())));
            return new Step(
                    outcomes,
                    new ShopState(
                            shop, schedule.causedBy(List.copyOf(burst.causes), burst.warnings), burst.isShopClosed()),
                    result.closed(),
                    result.reopened(),
                    List.copyOf(admission.log));
        } catch (CancellationException e) {
            throw e;
        } catch (RuntimeException e) {
            // Halving finds the event that leads to a shop which cannot be planned, so that it alone is refused.
            return outcomes.size() > 1
                    ? revise(state, waiting.subList(0, outcomes.size() / 2), context, budget)
                    : new Step(List.of(refused(waiting.get(0), e)), null, Map.of());
        }
    }

    /** A revision without causes, where more search finds a clearly better plan; otherwise null. */
    public @Nullable ShopState improve(ShopState state, Budget budget) {
        if (state.closed()) {
            return null;
        }
        Schedule previous = state.schedule();
        Request request = Request.next(previous.shop(), state.shop(), previous, true, seed(previous));
        Schedule found = planner.improve(request, budget);
        if (found == null) {
            return null;
        }
        Schedule better = StarvedWork.settle(planner, request, found);
        // The gain may have rested on running work ending sooner than it can.
        double worthwhile = previous.objective().value().doubleValue()
                * (1 - state.shop().policy().stability());
        boolean lost = !better.tasks().equals(found.tasks())
                && better.objective().value().doubleValue() >= worthwhile;
        return lost ? null : new ShopState(state.shop(), better);
    }

    /**
     * The shop that {@link #revise} reached with the events that it applied, with no solving: for rebuilding a history.
     * Throws {@link BadInputException} if one of them does not apply.
     *
     * @param closed gains the orders that leave
     */
    public static Shop reapply(@Nullable ShopState state, List<CloudEvent> applied, Map<String, Closure> closed) {
        Rebuilt rebuilt = reapply(state, applied, ShopContext.of(closed::get), Rules.CURRENT);
        closed.putAll(rebuilt.closed());
        return rebuilt.shop();
    }

    /** The same for any history: one with retractions, or from an earlier release. */
    public static Rebuilt reapply(
            @Nullable ShopState state, List<CloudEvent> applied, ShopContext context, Rules rules) {
        Burst burst = new Burst(state, context, rules, new Warned());
        applied.forEach(event -> burst.apply(event, burst.read(event)));
        return burst.result();
    }

    /** Throws where it is not the event that is at fault. */
    static Step.Outcome refused(CloudEvent event, RuntimeException cause) {
        if (cause instanceof LookupFailure lookup) {
            throw lookup;
        }
        if (cause instanceof BadInputException) {
            return new Step.Outcome(event, String.valueOf(cause.getMessage()));
        }
        LOG.log(
                System.Logger.Level.ERROR,
                "An event of type " + Words.quote(event.type()) + " could not be applied.",
                cause);
        return new Step.Outcome(
                event,
                "Replan failed on this event, and changed nothing. Its log has the details; please report them.");
    }

    /** Each revision searches other ground, and a replay searches the same. */
    private static long seed(@Nullable Schedule previous) {
        return previous == null ? 1 : previous.revision() + 1;
    }
}
