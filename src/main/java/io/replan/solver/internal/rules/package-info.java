/** A problem's plant rules as primitive data: lags, teams, ovens, stock and prices. */
@NullMarked
package io.replan.solver.internal.rules;

import org.jspecify.annotations.NullMarked;
