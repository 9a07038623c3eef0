package io.replan.service;

import io.replan.shop.Limits;
import jakarta.inject.Singleton;
import java.util.concurrent.atomic.AtomicInteger;

/** How many stored events wait, over all shops and instances: counted every second, and kept up in between. */
@Singleton
public final class Backlog {
    private final AtomicInteger size = new AtomicInteger();

    /** While it is, intake leaves events on the topic, and posting is refused. */
    public boolean isFull() {
        return size() >= Limits.CURRENT.backlog();
    }

    int size() {
        return size.get();
    }

    void counted(int events) {
        size.set(events);
    }

    void add(int events) {
        size.updateAndGet(before -> Math.max(0, before + events));
    }
}
