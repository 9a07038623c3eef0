package io.replan.store;

import java.time.Instant;

/**
 * A stored record that is not settled yet.
 *
 * @param position orders the records of one shop
 */
public record Waiting(long position, Instant receivedAt, Received received) {}
