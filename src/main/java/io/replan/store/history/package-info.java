/** Each shop's append-only history in PostgreSQL: events with their outcomes, and every revision. */
@NullMarked
package io.replan.store.history;

import org.jspecify.annotations.NullMarked;
