/** Deprecated names for a part of what the planner does. */
@NullMarked
package io.replan.solver.calm;

import org.jspecify.annotations.NullMarked;
