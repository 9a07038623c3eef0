/** Splits orders into batches on a flow line, after Krotov's branch and bound, and then frees their sequence. */
@NullMarked
package io.replan.solver.batches;

import org.jspecify.annotations.NullMarked;
