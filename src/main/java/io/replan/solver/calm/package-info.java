/** Finds the plan that disturbs the previous schedule least among those that cost little more than the best. */
@NullMarked
package io.replan.solver.calm;

import org.jspecify.annotations.NullMarked;
