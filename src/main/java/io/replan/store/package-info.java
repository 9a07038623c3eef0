/** PostgreSQL: the events that wait, the commit of a revision, and the outbox. */
@NullMarked
package io.replan.store;

import org.jspecify.annotations.NullMarked;
