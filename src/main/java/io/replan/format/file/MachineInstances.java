package io.replan.format.file;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Words;
import io.replan.shop.BadInputException;
import io.replan.shop.Limits;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads the instances that are a count of jobs, a count of machines, and then numbers. */
final class MachineInstances {
    private static final int MOST_ENTRIES = 2_000_000;

    private final Numbers numbers;
    private final int jobs;
    private final int machines;
    private final BitSet used = new BitSet();
    private int entries;

    MachineInstances(String text) {
        numbers = new Numbers(text);
        jobs = numbers.next("the number of jobs", 1, Limits.CURRENT.openTasks());
        machines = numbers.next("the number of machines", 1, Limits.CURRENT.machines());
    }

    static boolean matches(String text) {
        Numbers head = new Numbers(text);
        return Stream.generate(head::word).limit(2).allMatch(word -> word.matches("\\d+"));
    }

    ObjectNode read(InstanceFormat format) {
        if (format == InstanceFormat.FJSP) {
            numbers.skipRestOfLine(); // It may hold the mean number of machines for an operation.
        }
        ObjectNode shop = InstanceFormat.emptyShop();
        ArrayNode machineList = shop.putArray("machines");
        ArrayNode orders = shop.putArray("orders");
        for (int job = 0; job < jobs; job++) {
            route(format, orders.addObject().put("id", "j" + job).putArray("operations"));
        }
        if (format == InstanceFormat.FLOWSHOP_SDST) {
            changeovers(shop.putArray("setups"));
        }
        numbers.expectEnd();
        int first = firstMachine(format);
        IntStream.range(first, first + machines)
                .forEach(machine -> machineList.addObject().put("id", "m" + machine));
        return shop;
    }

    private void route(InstanceFormat format, ArrayNode operations) {
        int steps = switch (format) {
            case FJSP -> numbers.next("a job's number of operations", 1, Limits.CURRENT.openTasks());
            case UPM -> 1;
            default -> machines;
        };
        for (int step = 0; step < steps; step++) {
            ObjectNode durations = operations.addObject().put("id", "o" + step).putObject("durations");
            int options = switch (format) {
                case FJSP -> numbers.next("an operation's number of machines", 1, machines);
                case UPM -> machines;
                default -> 1;
            };
            for (int option = 0; option < options; option++) {
                int machine = switch (format) {
                    case UPM -> option;
                    case FLOWSHOP_SDST -> step;
                    default -> numbers.next("a machine", 0, machines);
                };
                used.set(machine);
                if (durations.has("m" + machine)) {
                    throw numbers.refusal("Machine " + machine + " is listed twice for one operation. Keep one.");
                }
                durations.put("m" + machine, duration());
            }
        }
    }

    private void changeovers(ArrayNode rows) {
        String[] families = IntStream.range(0, jobs).mapToObj(job -> "j" + job).toArray(String[]::new);
        for (int machine = 0; machine < machines; machine++) {
            String id = "m" + machine;
            for (int from = 0; from < jobs; from++) {
                for (int to = 0; to < jobs; to++) {
                    int duration = duration();
                    if (from != to) {
                        rows.addObject()
                                .put("machine", id)
                                .put("from", families[from])
                                .put("to", families[to])
                                .put("duration", duration);
                    }
                }
            }
        }
    }

    private int duration() {
        if (++entries > MOST_ENTRIES) {
            throw numbers.refusal(
                    "The instance has more than " + Words.count(MOST_ENTRIES) + " durations, which is the limit.");
        }
        return numbers.next("a duration", 0, Integer.MAX_VALUE);
    }

    /** Collections differ in whether they count machines from 0 or from 1. */
    private int firstMachine(InstanceFormat format) {
        if (used.get(0) && used.get(machines)) {
            throw new BadInputException(
                    "", "It names both machine 0 and machine " + machines + ". Count them from 0 or from 1.");
        }
        return used.get(machines) || (format == InstanceFormat.FJSP && !used.get(0)) ? 1 : 0;
    }
}
