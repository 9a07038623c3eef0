package io.replan.solver.reduce;

import io.replan.shop.Operation;
import io.replan.solver.model.Problem;
import java.math.BigDecimal;
import java.util.Collections;

/**
 * The machines that can take an operation. Operations that name the same machines share one.
 *
 * @param machines places in the shop's list of machines, rising; {@link Problem#NO_MACHINE} alone where none is needed
 * @param keys for each machine, the id or group under which the operation gives its duration
 */
record Choice(int[] machines, String[] keys) {
    static final Choice NO_MACHINE = new Choice(new int[] {Problem.NO_MACHINE}, new String[] {""});

    /** The operation's duration at an option; on a machine that it does not list, its quickest. */
    BigDecimal duration(Operation operation, int option) {
        BigDecimal listed = operation.durations().get(keys[option]);
        if (listed != null) {
            return listed;
        }
        return operation.duration() != null
                ? operation.duration()
                : Collections.min(operation.durations().values());
    }
}
