/** What the planner and the verifier both need to read a plan. It is no part of the promised API. */
@NullMarked
package io.replan.schedule.internal;

import org.jspecify.annotations.NullMarked;
