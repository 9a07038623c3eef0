package io.replan.service;

import io.replan.format.CloudEvent;
import io.replan.format.Json;
import io.replan.format.Words;
import io.replan.live.ShopState;
import io.replan.store.ShopStore;
import io.replan.store.ShopStore.Commit;
import io.replan.store.ShopStore.Verdict;
import jakarta.inject.Singleton;
import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Commits a shop's next version, tells all who follow it, and keeps it at hand for the next turn. */
@Singleton
final class Committer {
    private static final Logger LOG = Logger.getLogger(Committer.class);

    private final ShopStore store;
    private final Relay relay;
    private final Revisions revisions;
    private final Backlog backlog;
    private final Metrics metrics;
    private final Map<String, SoftReference<ShopVersion>> latest = new ConcurrentHashMap<>();

    Committer(ShopStore store, Relay relay, Revisions revisions, Backlog backlog, Metrics metrics) {
        this.store = store;
        this.relay = relay;
        this.revisions = revisions;
        this.backlog = backlog;
        this.metrics = metrics;
    }

    /** The state may be newer than {@code version}; then nothing made from it can be committed. */
    ShopVersion load(String shop, long version) {
        SoftReference<ShopVersion> kept = latest.get(shop);
        ShopVersion known = kept == null ? null : kept.get();
        return known != null && known.version() == version ? known : new ShopVersion(shop, version, store.latest(shop));
    }

    /** Null where another commit came first. */
    @Nullable
    ShopVersion commit(ShopVersion from, Commit commit) {
        if (!store.commit(commit)) {
            metrics.conflict();
            return null;
        }
        relay.wake(commit);
        ShopState revised = commit.revised();
        ShopVersion next = new ShopVersion(from.shop(), from.version() + 1, revised == null ? from.state() : revised);
        if (next.state() != null) {
            latest.put(next.shop(), new SoftReference<>(next));
        }
        backlog.add(from.shop(), -commit.taken().size());
        metrics.committed(commit);
        log(commit);
        if (revised != null) {
            revisions.committed(from.shop(), revised.schedule().revision());
        }
        return next;
    }

    /** How the log names an event. */
    static String names(String shop, @Nullable CloudEvent event) {
        return "shop=" + quoted(shop)
                + (event == null ? "" : " source=" + quoted(event.source()) + " id=" + quoted(event.id()));
    }

    /** Whole, so that a search of the log finds it. */
    private static String quoted(String id) {
        return Json.text(Json.object().textNode(id));
    }

    private static void log(Commit commit) {
        long revision =
                commit.revised() == null ? 0 : commit.revised().schedule().revision();
        for (Verdict verdict : commit.verdicts()) {
            CloudEvent event = verdict.waiting().received().event();
            if (verdict.rejection() != null) {
                String firstFault = verdict.rejection().lines().findFirst().orElse("");
                LOG.warnf("%s rejected: %s", names(commit.shop(), event), Words.printable(firstFault));
            } else if (verdict.waitsUntil() == null && LOG.isDebugEnabled()) {
                LOG.debugf("%s applied in revision %d", names(commit.shop(), event), revision);
            }
        }
        if (commit.verdicts().isEmpty()) {
            LOG.debugf("%s improved in revision %d", names(commit.shop(), null), revision);
        }
    }
}
