package io.replan.format.file;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.shop.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The text formats of public benchmark instances. Each becomes a shop that minimises makespan, in minutes. */
public enum InstanceFormat {
    /** OR-Library's job shop: jobs, machines; then for each job, pairs of machine and duration. */
    JOBSHOP,
    /** Brandimarte's flexible job shop: for each operation, a count and so many pairs of machine and duration. */
    FJSP,
    /** PSPLIB's single-mode projects, by Kolisch and Sprecher. */
    RCPSP,
    /** Unrelated parallel machines: jobs, machines; then each job's duration on each machine. */
    UPM,
    /** A flow line laid out as {@link #UPM}, then a jobs-by-jobs changeover matrix for each machine. */
    FLOWSHOP_SDST;

    /** The name that {@code --format} takes. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The format with this label; null where there is none. */
    public static @Nullable InstanceFormat labelled(String label) {
        String wanted = label.toLowerCase(Locale.ROOT).replace('-', '_').replace("psplib", "rcpsp");
        return Arrays.stream(values())
                .filter(format -> format.label().equals(wanted))
                .findFirst()
                .orElse(null);
    }

    /** The instance as a shop document. */
    public ObjectNode read(String text) {
        return this == RCPSP ? Psplib.read(text) : new MachineInstances(text).read(this);
    }

    /** Whether the text begins as an instance does, and not as JSON or a table. */
    static boolean looksLikeInstance(String text) {
        return Psplib.matches(text) || MachineInstances.matches(text);
    }

    /** Reads the formats that can be told by their shape. A bare matrix could mean several things, so it must be named. */
    static ObjectNode readAny(String text) {
        if (Psplib.matches(text)) {
            return RCPSP.read(text);
        }
        List<ObjectNode> readings = new ArrayList<>();
        List<String> objections = new ArrayList<>();
        for (InstanceFormat format : List.of(JOBSHOP, FJSP)) {
            try {
                readings.add(format.read(text));
            } catch (BadInputException e) {
                objections.add("As " + format.label() + ", " + e.getMessage());
            }
        }
        if (readings.size() == 1) {
            return readings.get(0);
        }
        String problem = readings.isEmpty()
                ? "is neither a job shop nor a flexible job shop"
                : "could be a job shop or a flexible job shop";
        throw new BadInputException(
                "",
                ("This instance " + problem + ". Name its kind with --format jobshop, fjsp, upm or flowshop_sdst. "
                                + String.join(" ", objections))
                        .strip());
    }

    /** Instances have no dates. A fixed start makes their schedules the same on any day. */
    static ObjectNode emptyShop() {
        return Json.object()
                .put("start", "2027-01-04T00:00:00Z")
                .put("timeUnit", "minute")
                .put("objective", "makespan");
    }
}
