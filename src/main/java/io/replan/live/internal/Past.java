package io.replan.live.internal;

import io.replan.format.CloudEvent;
import io.replan.schedule.Cause;
import io.replan.schedule.Task;
import io.replan.shop.Shop;
import io.replan.shop.internal.Rules;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a retraction needs of a shop's history, up to the revision from which it starts. A history that is cut short must
 * keep its last {@link #RETRACTABLE} applied events, and may not be cut between a retraction and what it took back.
 */
public interface Past {
    /** So many of a shop's last applied events can be retracted. */
    int RETRACTABLE = 10_000;

    /** Retractions that overlap are replayed together, as far back as this many events. */
    int MOST_REPLAYED = 50_000;

    String RETRACTION = "event.retracted";

    /** Where an applied event stands: its revision, and how many were applied after it, counted up to {@link #MOST_REPLAYED}. */
    record Place(long revision, String type, long later) {}

    /**
     * A revision that events caused.
     *
     * @param planAsOf the clock of the revision before
     * @param plan those tasks of the revision before that {@link Excerpt} keeps; few events need them
     */
    record Revision(long number, Rules rules, List<CloudEvent> events, long planAsOf, Supplier<List<Task>> plan) {}

    /** Null where no such event was applied, or none is kept. */
    @Nullable
    Place find(Cause event);

    /** Whether an event that was not applied is known to be rejected. */
    boolean wasRejected(Cause event);

    /** What the retractions in this revision and later ones took back. */
    List<Cause> retractedSince(long revision);

    /** This revision and the later ones, in order. */
    Stream<Revision> since(long revision);

    /** Null where it is not kept. */
    @Nullable
    Shop shopAt(long revision);

    /** The event that an applied retraction names. */
    static Cause target(CloudEvent retraction) {
        return new Cause(
                retraction.data().path("source").asText(),
                retraction.data().path("id").asText());
    }
}
