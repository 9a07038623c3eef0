package io.replan.format;

import io.replan.event.Event;
import io.replan.shop.Links;
import io.replan.shop.Machine;
import io.replan.shop.MachineSpec;
import io.replan.shop.Objective;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Shop;
import io.replan.shop.Usage;

/** Refuses the rules that a shop can state and the planner cannot keep yet, so that it never plans wrongly. */
final class Unplanned {
    private Unplanned() {}

    static Event check(Event event, Field data) {
        if (event instanceof Event.ShopChanged changed) {
            check(changed.shop(), data);
        } else if (event instanceof Event.OrderArrived arrived) {
            check(arrived.order(), data);
        } else if (event instanceof Event.OrderChanged changed && changed.changed() != null) {
            check(changed.changed(), data);
        } else if (event instanceof Event.MachineAdded added) {
            check(added.machine(), data);
        } else if (event instanceof Event.MachineChanged changed) {
            check(changed.machine(), data);
        }
        return event;
    }

    static void check(Shop shop, Field place) {
        refuse(shop.objective() == Objective.TOTAL_COST, "the objective total-cost", place);
        refuse(
                shop.resources().values().stream()
                        .anyMatch(resource ->
                                resource.people() != null || !resource.skills().isEmpty()),
                "people and skills",
                place);
        shop.machines().values().forEach(machine -> check(machine, place));
        shop.orders().values().forEach(order -> check(order, place));
    }

    private static void check(Machine machine, Field place) {
        refuse(!machine.spec().equals(MachineSpec.PLAIN), "a machine's speed, cost, capacity or needs", place);
    }

    private static void check(Order order, Field place) {
        refuse(order.largestBatch() != null, "maxBatch", place);
        refuse(
                !order.pieces().isWhole()
                        || (order.smallestBatch() != null
                                && !order.smallestBatch().isWhole()),
                "decimal quantities",
                place);
        for (Operation operation : order.operations()) {
            refuse(
                    !operation.links().equals(Links.PLAIN),
                    "an operation's follows, release, after, waits or transfer",
                    place);
            refuse(
                    operation.calendar() != null || operation.family() != null,
                    "an operation's calendar or family",
                    place);
            refuse(!operation.usage().equals(Usage.PLAIN), "setupNeeds, space or materials", place);
        }
    }

    private static void refuse(boolean used, String rule, Field place) {
        if (used) {
            place.refuse("The planner cannot plan " + rule + " yet. Leave it out.");
        }
    }
}
