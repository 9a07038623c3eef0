/** The one place where tasks get their times. Not part of the promised API. */
@NullMarked
package io.replan.solver.internal.timing;

import org.jspecify.annotations.NullMarked;
