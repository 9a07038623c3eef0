/**
 * Identical machines with their own start times and one due date, for total tardiness. After Pavlov and Misyura: each
 * machine takes its orders shortest first, so only the assignment is open.
 */
@NullMarked
package io.replan.solver.duedate;

import org.jspecify.annotations.NullMarked;
