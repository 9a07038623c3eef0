/** Local search for any shop: annealing on a list of tasks, each with a choice of machine. */
@NullMarked
package io.replan.solver.search;

import org.jspecify.annotations.NullMarked;
