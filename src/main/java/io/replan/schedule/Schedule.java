package io.replan.schedule;

import io.replan.shop.Unit;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One revision of a shop's plan: the contract's schedule document.
 *
 * @param shop the shop's id
 * @param tasks by first moment, then end; tasks that tie on one machine stand in the order in which they run
 * @param figures null in a schedule that release 0.1.0 made
 */
public record Schedule(
        String shop,
        long revision,
        long asOf,
        Unit unit,
        List<Cause> causes,
        Score objective,
        SolverRun solver,
        List<Task> tasks,
        List<OrderOutcome> orders,
        List<Blocked> blocked,
        Changes changes,
        List<String> warnings,
        @Nullable Figures figures) {

    /** A schedule without figures. */
    public Schedule(
            String shop,
            long revision,
            long asOf,
            Unit unit,
            List<Cause> causes,
            Score objective,
            SolverRun solver,
            List<Task> tasks,
            List<OrderOutcome> orders,
            List<Blocked> blocked,
            Changes changes,
            List<String> warnings) {
        this(shop, revision, asOf, unit, causes, objective, solver, tasks, orders, blocked, changes, warnings, null);
    }

    /** The same plan, with other claims about its objective. */
    public Schedule scored(Score score) {
        return new Schedule(
                shop, revision, asOf, unit, causes, score, solver, tasks, orders, blocked, changes, warnings, figures);
    }

    /** The same plan, with more said of its orders. */
    public Schedule withOrders(List<OrderOutcome> outcomes) {
        return new Schedule(
                shop, revision, asOf, unit, causes, objective, solver, tasks, outcomes, blocked, changes, warnings,
                figures);
    }

    /** The same plan, with the events that caused it and what they warned of. */
    public Schedule causedBy(List<Cause> events, List<String> eventWarnings) {
        List<String> all = Stream.concat(eventWarnings.stream(), warnings.stream())
                .distinct()
                .toList();
        return new Schedule(
                shop, revision, asOf, unit, events, objective, solver, tasks, orders, blocked, changes, all, figures);
    }
}
