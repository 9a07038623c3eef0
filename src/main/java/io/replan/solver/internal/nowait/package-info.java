/** Flow lines on which work may not wait between stages. */
@NullMarked
package io.replan.solver.internal.nowait;

import org.jspecify.annotations.NullMarked;
