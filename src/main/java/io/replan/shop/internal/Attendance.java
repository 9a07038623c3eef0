package io.replan.shop.internal;

import static java.util.Objects.requireNonNull;

import io.replan.shop.Machine;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Resource;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskState;
import io.replan.shop.WorkingTime;
import io.replan.shop.WorkingTimes;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Who attends to work that is under way, and when that work can therefore go on. For one thread. */
public final class Attendance {
    private record Staffed(WorkingTime open, Map<String, Long> people) {}

    private final Shop shop;
    private final WorkingTimes times;
    private final Map<Staffed, WorkingTime> known = new HashMap<>();

    public Attendance(Shop shop, WorkingTimes times) {
        this.shop = shop;
        this.times = times;
    }

    /** When a task can go on with the setup or the processing that is under way. Any other task has its working time. */
    public WorkingTime time(@Nullable String machine, Order order, Operation operation, TaskState state) {
        WorkingTime open = times.of(machine, order, operation);
        Map<String, Long> people = people(machine, operation, state);
        return people.isEmpty()
                ? open
                : staffed(open, people).without(state.notes().staffing().waits());
    }

    /** The part of some working time in which so many thousandths of each of these people are there. */
    public WorkingTime staffed(WorkingTime open, Map<String, Long> people) {
        return known.computeIfAbsent(new Staffed(open, people), unused -> {
            WorkingTime time = open;
            for (Map.Entry<String, Long> need : people.entrySet()) {
                time = time.intersect(headcount(need.getKey()).atLeast(need.getValue()));
            }
            return time;
        });
    }

    /** Of a resource that is people. */
    public Headcount headcount(String id) {
        return Headcount.of(
                requireNonNull(requireNonNull(shop.resources().get(id)).people()), times);
    }

    /** The working time within a span in which work that is under way waits for people. */
    public List<Span> pauses(@Nullable String machine, Order order, Operation operation, TaskState state, Span span) {
        if (people(machine, operation, state).isEmpty()) {
            return List.of();
        }
        return WorkingTime.of(times.of(machine, order, operation).within(span.from(), span.until()))
                .without(time(machine, order, operation, state).within(span.from(), span.until()))
                .within(span.from(), span.until());
    }

    /** The people that a task holds in the phase that is under way on this machine: resource to thousandths. */
    public Map<String, Long> people(@Nullable String machine, Operation operation, TaskState state) {
        Machine on = machine == null ? null : shop.machines().get(machine);
        Map<String, BigDecimal> needs = Map.of();
        if (state.stage() instanceof Stage.Running running && Objects.equals(running.machine(), machine)) {
            needs = operation.needsOn(on);
        } else if (state.stage() instanceof Stage.SettingUp setting && Objects.equals(setting.machine(), machine)) {
            needs = operation.setupNeedsOn(on);
        }
        if (needs.isEmpty()) {
            return Map.of();
        }
        Map<String, String> uses = uses(needs, state);
        Map<String, Long> people = new TreeMap<>();
        needs.forEach((need, amount) -> {
            Resource resource = shop.resources().get(uses.getOrDefault(need, need));
            if (resource != null && resource.people() != null && amount.signum() > 0) {
                people.merge(resource.id(), Headcount.thousandths(amount), Long::sum);
            }
        });
        return people;
    }

    /** For the skills among these needs: the resource on record for a begun task, or else the first with the skill. */
    public Map<String, String> uses(Map<String, BigDecimal> needs, TaskState state) {
        Map<String, String> uses = new LinkedHashMap<>();
        for (String need : needs.keySet()) {
            List<String> able = shop.resources().containsKey(need)
                    ? List.of()
                    : shop.providers(need).stream().map(Resource::id).toList();
            String recorded = state.notes().staffing().uses().get(need);
            if (!able.isEmpty()) {
                uses.put(need, recorded != null && able.contains(recorded) ? recorded : able.get(0));
            }
        }
        return uses.isEmpty() ? Map.of() : uses;
    }
}
