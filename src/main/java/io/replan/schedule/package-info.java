/** A plan as users see it, with its objective, its verifier and its difference from another. */
@NullMarked
package io.replan.schedule;

import org.jspecify.annotations.NullMarked;
