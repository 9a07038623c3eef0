/**
 * Unrelated machines with release dates, for makespan. After Mezentsev and Estraykh (2018): each machine takes its
 * orders by release date, so only the assignment is open.
 */
@NullMarked
package io.replan.solver.rigs;

import org.jspecify.annotations.NullMarked;
