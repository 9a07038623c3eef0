/** Exact models on OR-Tools, whose native code is loaded only when one is used. */
@NullMarked
package io.replan.solver.exact;

import org.jspecify.annotations.NullMarked;
