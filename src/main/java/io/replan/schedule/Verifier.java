package io.replan.schedule;

import io.replan.shop.Order;
import io.replan.shop.Shop;
import io.replan.shop.internal.Rules;
import java.util.ArrayList;
import java.util.List;

/**
 * Checks a schedule against its shop, in time nearly linear in its tasks. Work that the floor has begun must be listed as
 * recorded, whatever rules it breaks; planned work must keep every rule, and blocked work must have its cause. It shares no
 * code with a solver, but takes working time and durations from the shop's model, as the planner does.
 */
public final class Verifier {
    private Verifier() {}

    /** What is wrong with the schedule, in plain words; empty where it is valid. */
    public static List<String> faults(Shop shop, Schedule schedule) {
        return faults(shop, schedule, Rules.CURRENT);
    }

    /** The same for a schedule of some release, under its rules. */
    public static List<String> faults(Shop shop, Schedule schedule, Rules rules) {
        Inspection inspection = new Inspection(shop, schedule, rules);
        if (schedule.asOf() != shop.asOf()) {
            inspection.fault("asOf is not the shop's clock");
        }
        List<Listed> tasks = resolve(inspection);
        Loads loads = new Loads(inspection, tasks);
        TaskRules taskRules = new TaskRules(inspection, loads);
        tasks.forEach(taskRules::check);
        RouteRules routes = new RouteRules(inspection, tasks);
        routes.check();
        new MachineRules(inspection, loads).check(tasks, routes.stalledMachines());
        new CapacityRules(inspection, loads).check(tasks);
        new StockRules(inspection).check(tasks);
        new OutcomeRules(inspection, loads).check(tasks, routes.ends());
        if (rules == Rules.CURRENT) {
            new BlockedRules(inspection, routes.stalledMachines()).check(tasks);
        }
        return inspection.faults();
    }

    private static List<Listed> resolve(Inspection inspection) {
        List<Listed> tasks = new ArrayList<>(inspection.schedule.tasks().size());
        long previousBegin = Long.MIN_VALUE;
        for (Task task : inspection.schedule.tasks()) {
            if (task.begin() < previousBegin) {
                inspection.fault(task, "is listed after a task that begins later");
            }
            previousBegin = task.begin();
            Order order = inspection.shop.orders().get(task.id().order());
            int position = order == null ? -1 : order.position(task.id().operation());
            if (order == null || position < 0) {
                inspection.fault(task, "belongs to no open order");
            } else {
                tasks.add(new Listed(
                        task,
                        order,
                        position,
                        order.progress().of(task.id().operation(), task.id().batch())));
            }
        }
        return tasks;
    }
}
