package io.replan.live.internal;

import io.replan.format.CloudEvent;

/**
 * An event that waits for an order which the shop does not know yet.
 *
 * @param until it is rejected once the shop's clock is past this
 */
public record Deferred(CloudEvent event, long until) {
    /** So many events of one shop can wait at a time. */
    public static final int MOST = 5000;
}
