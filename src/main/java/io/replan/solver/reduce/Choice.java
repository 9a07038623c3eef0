package io.replan.solver.reduce;

import io.replan.shop.Operation;
import io.replan.solver.model.Problem;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The machines that can take an operation. Operations that name the same machines share one. */
final class Choice {
    static final Choice NO_MACHINE =
            new Choice(new int[] {Problem.NO_MACHINE}, new String[] {""}, new BigDecimal[] {BigDecimal.ONE});

    private final int[] machines;
    private final String[] keys;
    private final BigDecimal[] speeds;
    private final int[] alike;
    private final Map<BitSet, Choice> parts = new HashMap<>();

    /**
     * @param machines places in the shop's list of machines, rising; {@link Problem#NO_MACHINE} alone where none is needed
     * @param keys for each machine, the id or group under which the operation gives its duration
     */
    Choice(int[] machines, String[] keys, BigDecimal[] speeds) {
        this.machines = machines;
        this.keys = keys;
        this.speeds = speeds;
        Map<List<Object>, Integer> first = new HashMap<>();
        alike = IntStream.range(0, machines.length)
                .map(k -> first.computeIfAbsent(List.of(keys[k], speeds[k]), unused -> k))
                .toArray();
    }

    int[] machines() {
        return machines;
    }

    /** The first option that takes the same time as this one, whatever the operation. */
    int alike(int option) {
        return alike[option];
    }

    BigDecimal speed(int option) {
        return speeds[option];
    }

    /** The operation's duration at an option, at a speed of 1; on a machine that it does not list, its quickest. */
    BigDecimal duration(Operation operation, int option) {
        BigDecimal listed = operation.durations().get(keys[option]);
        if (listed != null) {
            return listed;
        }
        return operation.duration() != null
                ? operation.duration()
                : Collections.min(operation.durations().values());
    }

    /** Those of its machines that pass a test. */
    Choice only(IntPredicate test) {
        BitSet kept = new BitSet();
        for (int k = 0; k < machines.length; k++) {
            kept.set(k, test.test(machines[k]));
        }
        if (kept.cardinality() == machines.length || kept.isEmpty()) {
            return kept.isEmpty() ? new Choice(new int[0], new String[0], new BigDecimal[0]) : this;
        }
        return parts.computeIfAbsent(
                kept,
                unused -> new Choice(
                        kept.stream().map(k -> machines[k]).toArray(),
                        kept.stream().mapToObj(k -> keys[k]).toArray(String[]::new),
                        kept.stream().mapToObj(k -> speeds[k]).toArray(BigDecimal[]::new)));
    }
}
