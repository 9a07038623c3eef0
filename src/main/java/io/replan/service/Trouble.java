package io.replan.service;

import java.util.concurrent.atomic.AtomicReference;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Something that can fail for a while and is tried again. The log tells when it begins and ends, not each attempt. */
final class Trouble {
    private static final Logger LOG = Logger.getLogger(Trouble.class);

    private final String activity;
    private final AtomicReference<@Nullable String> cause = new AtomicReference<>();

    /** Takes what it is that may fail, as the subject of a sentence. */
    Trouble(String activity) {
        this.activity = activity;
    }

    void failed(Throwable failure) {
        String why = Failures.rootMessage(failure);
        if (cause.getAndSet(why) == null) {
            LOG.errorf(Failures.isOutside(failure) ? null : failure, "%s fails, and is tried again: %s", activity, why);
        }
    }

    void succeeded() {
        if (cause.getAndSet(null) != null) {
            LOG.infof("%s works again.", activity);
        }
    }

    boolean isOn() {
        return cause.get() != null;
    }
}
