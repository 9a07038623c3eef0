package io.replan.service;

import io.replan.format.Words;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ObjLongConsumer;
import org.jboss.logging.Logger;

/** Tells of each revision that this instance commits. Those of other instances show only in the database. */
@Singleton
public final class Revisions {
    private static final Logger LOG = Logger.getLogger(Revisions.class);

    private final List<ObjLongConsumer<String>> listeners = new CopyOnWriteArrayList<>();

    /** The listener gets the shop and the revision on a worker's thread, and must not block. Run the result to stop. */
    public Runnable listen(ObjLongConsumer<String> listener) {
        listeners.add(listener);
        return () -> listeners.remove(listener);
    }

    void committed(String shop, long revision) {
        for (ObjLongConsumer<String> listener : listeners) {
            try {
                listener.accept(shop, revision);
            } catch (RuntimeException e) {
                LOG.errorf(e, "shop=%s revision=%d: a listener failed", Words.quote(shop), revision);
            }
        }
    }
}
