/** The worker's loop, the same for the service, for replay and for what-if. It touches nothing outside. */
@NullMarked
package io.replan.live;

import org.jspecify.annotations.NullMarked;
