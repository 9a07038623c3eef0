package io.replan.format;

import io.replan.shop.Changeover;
import io.replan.shop.Machine;
import io.replan.shop.Shop;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The ids that one part of a shop may refer to.
 *
 * @param machines machine ids and groups; null in a live state, which can name machines since removed
 */
record Names(@Nullable Set<String> machines, Set<String> resources, Set<String> calendars) {
    static Names of(Shop shop) {
        return new Names(
                machinesAndGroups(shop.machines().values()),
                shop.resources().keySet(),
                shop.calendars().keySet());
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
