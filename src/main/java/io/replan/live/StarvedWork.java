package io.replan.live;

import static java.util.Objects.requireNonNull;

import io.replan.schedule.Changes;
import io.replan.schedule.Schedule;
import io.replan.schedule.Score;
import io.replan.schedule.Task;
import io.replan.schedule.Verifier;
import io.replan.shop.Limits;
import io.replan.shop.Order;
import io.replan.shop.Shop;
import io.replan.shop.TaskId;
import io.replan.shop.WorkingTimes;
import io.replan.shop.internal.Rules;
import io.replan.shop.internal.RunningEnds;
import io.replan.shop.internal.Starvation;
import io.replan.solver.Planner;
import io.replan.solver.Request;
import io.replan.solver.model.Budget;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/**
 * Makes running work end after the planned steps that it waits for. Solvers take its end as given: the soonest that those
 * steps allow. Where the plan has them later, the end is put back and the plan retimed, until nothing gives any more.
 */
final class StarvedWork {
    /** An end that recedes this often is in a ring: the step that it waits for is waiting for its machine. */
    private static final int MOST_RECEDINGS = 3;

    private static final int MOST_ROUNDS = 10;

    private StarvedWork() {}

    /** The planner's answer to a request, retimed where that is needed. */
    static Schedule settle(Planner planner, Request request, Schedule planned) {
        Schedule settled = settle(
                request.shop(),
                planned,
                (shop, last) -> planner.plan(
                        Request.next(request.shopId(), shop, last, false, request.seed()), Budget.ofSteps(0)));
        if (settled.revision() == planned.revision() || !settled.blocked().equals(planned.blocked())) {
            return planned;
        }
        // Later ends only take choices away, so the first bound holds.
        Score first = planned.objective();
        BigDecimal value = settled.objective().value();
        Schedule previous = request.previous();
        Schedule schedule = new Schedule(
                planned.shop(),
                planned.revision(),
                planned.asOf(),
                planned.unit(),
                List.of(),
                new Score(
                        first.name(),
                        value,
                        first.lowerBound().min(value),
                        first.optimal() && value.compareTo(first.value()) == 0),
                planned.solver(),
                settled.tasks(),
                settled.orders(),
                settled.blocked(),
                Changes.between(previous == null ? List.of() : previous.tasks(), settled.tasks()),
                settled.warnings(),
                settled.figures());
        return Verifier.faults(request.shop(), schedule).isEmpty() ? schedule : planned;
    }

    private static Schedule settle(Shop shop, Schedule planned, BiFunction<Shop, Schedule, Schedule> retime) {
        Map<TaskId, Long> ends = new LinkedHashMap<>();
        Map<TaskId, Integer> recedings = new HashMap<>();
        Set<TaskId> rings = new HashSet<>();
        Schedule schedule = planned;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            Map<TaskId, Long> later = tooEarly(shop, schedule);
            later.keySet().removeAll(rings);
            if (later.isEmpty()) {
                return schedule;
            }
            List<TaskId> receding = later.keySet().stream()
                    .filter(id -> recedings.merge(id, 1, Integer::sum) > MOST_RECEDINGS)
                    .toList();
            if (receding.isEmpty()) {
                ends.putAll(later);
                schedule = retime.apply(Starvation.endingAt(shop, ends), schedule);
            } else {
                rings.addAll(receding);
                ends.clear();
                recedings.clear();
                schedule = planned;
            }
        }
        return planned;
    }

    /** The running tasks that are listed as ending too soon, with when they can. */
    private static Map<TaskId, Long> tooEarly(Shop shop, Schedule schedule) {
        List<Task> starved = schedule.tasks().stream()
                .filter(task -> task.state() == Task.State.RUNNING && Starvation.affects(shop, task.id()))
                .toList();
        Map<TaskId, Long> later = new LinkedHashMap<>();
        if (starved.isEmpty()) {
            return later;
        }
        Map<TaskId, Task> listed = schedule.tasks().stream().collect(Collectors.toMap(Task::id, task -> task));
        RunningEnds ends = new RunningEnds(shop, new WorkingTimes(shop), Rules.CURRENT);
        for (Task task : starved) {
            TaskId id = task.id();
            Order order = requireNonNull(shop.orders().get(id.order()));
            int position = order.position(id.operation());
            List<Task> suppliers = order.upstream(position).stream()
                    .mapToObj(at -> listed.get(
                            new TaskId(order.id(), order.operations().get(at).id(), id.batch())))
                    .filter(supplier -> supplier != null && supplier.state() != Task.State.DONE)
                    .toList();
            if (!suppliers.isEmpty()
                    && suppliers.stream()
                            .noneMatch(supplier ->
                                    task.machine() != null && task.machine().equals(supplier.machine()))) {
                long end = ends.lastLotEnd(
                        order,
                        position,
                        id.batch(),
                        suppliers.stream().mapToLong(Task::end).max().orElseThrow());
                if (task.end() < end && end <= shop.asOf() + Limits.CURRENT.horizonSeconds()) {
                    later.put(id, end);
                }
            }
        }
        return later;
    }
}
