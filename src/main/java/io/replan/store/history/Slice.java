package io.replan.store.history;

import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * What one page holds.
 *
 * @param next null on the last page
 */
public record Slice<T>(List<T> entries, @Nullable Page next) {
    /** From the rows that {@link Page#sql} gave. */
    static <T> Slice<T> of(List<T> rows, Page page, ToLongFunction<T> place) {
        return rows.size() <= page.limit()
                ? new Slice<>(rows, null)
                : new Slice<>(
                        rows.subList(0, page.limit()), page.beyond(place.applyAsLong(rows.get(page.limit() - 1))));
    }
}
