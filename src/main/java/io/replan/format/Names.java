package io.replan.format;

import io.replan.shop.Changeover;
import io.replan.shop.Machine;
import io.replan.shop.Resource;
import io.replan.shop.Shop;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The ids that one part of a shop may refer to.
 *
 * @param machines machine ids and groups; null in a live state, which can name machines since removed
 * @param needs resource ids and skills
 */
record Names(@Nullable Set<String> machines, Set<String> needs, Set<String> calendars, Set<String> materials) {
    static Names of(Shop shop) {
        return new Names(
                machinesAndGroups(shop.machines().values()),
                resourcesAndSkills(shop.resources().values()),
                shop.calendars().keySet(),
                shop.materials().keySet());
    }

    static Set<String> machinesAndGroups(Collection<Machine> machines) {
        Set<String> names = new LinkedHashSet<>();
        for (Machine machine : machines) {
            names.add(machine.id());
            if (machine.group() != null) {
                names.add(machine.group());
            }
        }
        return names;
    }

    static Set<String> resourcesAndSkills(Collection<Resource> resources) {
        Set<String> names = new LinkedHashSet<>();
        for (Resource resource : resources) {
            names.add(resource.id());
            names.addAll(resource.skills());
        }
        return names;
    }

    /** A map from resources and skills to amounts. A live state can name skills that nobody has any more. */
    Map<String, BigDecimal> amounts(Field map) {
        return map.map((need, amount) -> {
            if (strict()) {
                amount.refer(need, "resource or skill", needs);
            }
            return amount.amount();
        });
    }

    /** Whether every reference must hold, as it must in anything but a live state. */
    boolean strict() {
        return machines != null;
    }

    /** A machine's id or a group. */
    String machine(Field field) {
        String id = field.id();
        checkMachine(id, field);
        return id;
    }

    void checkMachine(String id, Field field) {
        if (machines != null) {
            field.refer(id, "machine or group", machines);
        }
    }

    String calendar(Field field) {
        return field.reference("calendar", calendars);
    }

    /** What an order makes, or a machine is set up for. */
    static String family(Field field) {
        String family = field.id();
        if (family.equals(Changeover.ANY)) {
            field.refuse("\"*\" stands for any family in setups. Give this family a name.");
        }
        return family;
    }
}
