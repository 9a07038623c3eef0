/** Search for the shortest plan of tasks that wait for each other and share resources. */
@NullMarked
package io.replan.solver.search.project;

import org.jspecify.annotations.NullMarked;
