package io.replan.format;

import io.replan.shop.Downtime;
import io.replan.shop.Limits;
import io.replan.shop.Machine;
import io.replan.shop.MachineSpec;
import io.replan.shop.Span;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;

/** Reads a machine, or a change to one. */
record MachineReader(Times times, Names names) {
    static final List<String> FIELDS = List.of(
            "id",
            "group",
            "availableFrom",
            "family",
            "calendar",
            "downtime",
            "minTasks",
            "maxTasks",
            "speed",
            "cost",
            "capacity",
            "needs",
            "setupNeeds",
            "meta",
            "familySince",
            "upAt",
            "setAt");
    static final List<String> DOWNTIME_FIELDS = List.of("from", "until", "reason", "id", "reported");

    Machine read(Field machine) {
        String id = machine.get("id").id();
        return change(
                new Machine(id, null, null, null, null, null, List.of(), null, 0, Machine.UNLIMITED, null), machine);
    }

    /** The machine with the fields of {@code change} in place of its own. */
    Machine change(Machine was, Field change) {
        change.object(FIELDS);
        Machine machine = new Machine(
                was.id(),
                change.get("group").change(was.group(), Field::id),
                change.get("availableFrom").change(was.availableFrom(), times::reachable),
                change.get("family").change(was.family(), Field::id),
                change.get("familySince").change(was.familySince(), times::instant),
                change.get("calendar").change(was.calendar(), names::calendar),
                change.get("downtime").change(was.downtime(), List.of(), list -> list.list(this::downtime)),
                change.get("upAt").change(was.upAt(), times::instant),
                change.get("minTasks").change(was.minTasks(), 0, count -> count.whole(0, Limits.CURRENT.openTasks())),
                change.get("maxTasks")
                        .change(was.maxTasks(), Machine.UNLIMITED, count -> count.whole(0, Machine.UNLIMITED)),
                change.get("meta").change(was.meta(), Field::meta),
                change.get("setAt").change(was.setAt(), Map.of(), times::instants),
                spec(was.spec(), change));
        if (machine.minTasks() > machine.maxTasks()) {
            change.get("minTasks")
                    .refuse("%s is above maxTasks, %s. Lower the one or raise the other."
                            .formatted(machine.minTasks(), machine.maxTasks()));
        }
        return machine;
    }

    private MachineSpec spec(MachineSpec was, Field change) {
        return new MachineSpec(
                change.get("speed").change(was.speed(), BigDecimal.ONE, speed -> speed.positive(Field::measure)),
                change.get("cost").change(was.cost(), BigDecimal.ZERO, Field::measure),
                change.get("capacity").change(was.capacity(), space -> space.positive(Field::measure)),
                change.get("needs").change(was.needs(), Map.of(), names::amounts),
                change.get("setupNeeds").change(was.setupNeeds(), Map.of(), names::amounts));
    }

    Downtime downtime(Field outage) {
        outage.object(DOWNTIME_FIELDS);
        Field from = outage.get("from");
        return downtime(
                times.instant(from), from, outage, outage.get("reported").or(false, Field::flag));
    }

    /** The end and the reason of an outage whose beginning is known. */
    Downtime downtime(long begin, Field from, Field outage, boolean reported) {
        long until = outage.get("until")
                .or(Span.FOREVER, end -> times.span(begin, from, end).until());
        return new Downtime(
                begin,
                until,
                outage.get("reason").optional(Field::text),
                outage.get("id").optional(Field::id),
                reported);
    }
}
