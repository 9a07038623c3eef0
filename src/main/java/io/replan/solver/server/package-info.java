/**
 * Identical machines that one robot loads, for total completion. After Werner, Kravchenko and Hasani: a plan is a list,
 * and each order goes to the machine that is free first, once the robot is free.
 */
@NullMarked
package io.replan.solver.server;

import org.jspecify.annotations.NullMarked;
