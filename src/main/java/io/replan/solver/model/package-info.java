/** What every solver works on: a shop reduced to primitive arrays, plans for it, and the rules that time them. */
@NullMarked
package io.replan.solver.model;

import org.jspecify.annotations.NullMarked;
