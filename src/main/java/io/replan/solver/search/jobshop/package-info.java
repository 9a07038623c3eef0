/** Tabu search for the makespan of job shops, also where an operation has a choice of machines. */
@NullMarked
package io.replan.solver.search.jobshop;

import org.jspecify.annotations.NullMarked;
