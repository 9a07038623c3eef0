/** How sure a plan's dates are, by replaying it with varied durations. It is no promise to other programs. */
@NullMarked
package io.replan.risk.internal;

import org.jspecify.annotations.NullMarked;
