/** Lower bounds for any problem. Each holds for every split into batches, and counts on neither pins nor task limits being met. */
@NullMarked
package io.replan.solver.bound;

import org.jspecify.annotations.NullMarked;
