package io.replan.store.history;

/**
 * A stretch of revisions or of positions.
 *
 * @param after not included
 * @param before not included
 */
public record Page(long after, long before, int limit, boolean newestFirst) {
    /** From the beginning. */
    public static Page first(int limit) {
        return new Page(0, Long.MAX_VALUE, limit, false);
    }

    /** The page that follows an entry of this one. */
    public Page beyond(long last) {
        return newestFirst ? new Page(after, last, limit, true) : new Page(last, before, limit, false);
    }

    /** The end of a WHERE clause. It asks for one row more, which shows whether another page follows. */
    String sql(String column) {
        return " AND " + column + " > " + after + " AND " + column + " < " + before + " ORDER BY " + column
                + (newestFirst ? " DESC" : "") + " LIMIT " + (limit + 1);
    }
}
