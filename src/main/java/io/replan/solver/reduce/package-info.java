/** Reduces a shop to what is left to decide, and turns plans for that back into the shop's tasks. */
@NullMarked
package io.replan.solver.reduce;

import org.jspecify.annotations.NullMarked;
