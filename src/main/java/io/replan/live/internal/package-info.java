/** What the worker's loop asks of those who keep a shop. It may change in any release. */
@NullMarked
package io.replan.live.internal;

import org.jspecify.annotations.NullMarked;
