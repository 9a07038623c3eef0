package io.replan.schedule;

import io.replan.shop.Quantity;
import io.replan.shop.Span;
import io.replan.shop.TaskId;
import io.replan.shop.WorkingTime;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One task of a schedule. Times are epoch seconds.
 *
 * @param pieces what reaches it: its batch's size, less earlier scrap
 * @param state {@code RUNNING} from the moment its setup has begun
 * @param setup null where it has none
 * @param pinned a dispatcher has fixed its machine or its start
 * @param inferred it is done because later work is, and not by a report of its own
 * @param uses skill to the resource that is picked for it
 * @param pauses the working time, in its setup or its processing, in which it waits for people
 */
public record Task(
        TaskId id,
        Quantity pieces,
        @Nullable String machine,
        State state,
        @Nullable Span setup,
        long start,
        long end,
        boolean pinned,
        boolean inferred,
        Map<String, String> uses,
        List<Span> pauses) {

    public Task(
            TaskId id,
            int quantity,
            @Nullable String machine,
            State state,
            @Nullable Span setup,
            long start,
            long end,
            boolean pinned) {
        this(id, Quantity.of(quantity), machine, state, setup, start, end, pinned, false, Map.of(), List.of());
    }

    /** How far a task has come. */
    public enum State {
        PLANNED,
        RUNNING,
        DONE;

        /** The name in documents. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Its first moment: from here it holds its machine. */
    public long begin() {
        return setup == null ? start : setup.from();
    }

    /** The seconds that it works within a span: those of its working time, less its pauses. */
    public long worked(WorkingTime time, Span span) {
        long seconds = time.between(span.from(), span.until());
        for (Span pause : pauses) {
            seconds -= time.between(Math.max(span.from(), pause.from()), Math.min(span.until(), pause.until()));
        }
        return seconds;
    }

    /** @deprecated rounds up; use {@link #pieces} */
    @Deprecated
    public int quantity() {
        return pieces.roundedUp();
    }
}
