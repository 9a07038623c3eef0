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
 */
public record Task(
        TaskId id,
        int quantity,
        @Nullable String machine,
        State state,
        @Nullable Span setup,
        long start,
        long end,
        boolean pinned) {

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
