package io.replan.schedule;

import io.replan.shop.Span;
import io.replan.shop.TaskId;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One task of a schedule. Times are epoch seconds.
 *
 * @param quantity the pieces that reach it: its batch's size, less earlier scrap
 * @param state {@code RUNNING} from the moment its setup has begun
 * @param setup null where it has none
 * @param pinned a dispatcher has fixed its machine or its start
 * @param inferred it is done because later work is, and not by a report of its own
 */
public record Task(
        TaskId id,
        int quantity,
        @Nullable String machine,
        State state,
        @Nullable Span setup,
        long start,
        long end,
        boolean pinned,
        boolean inferred) {

    public Task(
            TaskId id,
            int quantity,
            @Nullable String machine,
            State state,
            @Nullable Span setup,
            long start,
            long end,
            boolean pinned) {
        this(id, quantity, machine, state, setup, start, end, pinned, false);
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
}
