/** The events that change a shop, and the pure function that applies them. */
@NullMarked
package io.replan.event;

import org.jspecify.annotations.NullMarked;
