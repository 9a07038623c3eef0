package io.replan.audit;

/** An exported history does not hold. The message names the first record at fault, and what is wrong with it. */
public final class BrokenHistoryException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    BrokenHistoryException(long line, String fault) {
        super("Line " + line + ": " + fault, null, false, false);
    }
}
