/** Proves the shortest plan of operations that share resources, after Berketov's branch and bound. */
@NullMarked
package io.replan.solver.resources;

import org.jspecify.annotations.NullMarked;
