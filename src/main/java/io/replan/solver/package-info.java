/** The planner, which turns a shop into a schedule, and the registry of solvers. */
@NullMarked
package io.replan.solver;

import org.jspecify.annotations.NullMarked;
