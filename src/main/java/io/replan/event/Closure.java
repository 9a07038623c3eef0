package io.replan.event;

/** How an order left its shop. */
public enum Closure {
    FINISHED,
    CANCELLED
}
