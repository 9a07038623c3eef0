/** Search for the shortest plan of a flow line with changeovers. */
@NullMarked
package io.replan.solver.search.flowline;

import org.jspecify.annotations.NullMarked;
