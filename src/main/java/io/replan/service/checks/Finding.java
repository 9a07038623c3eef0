package io.replan.service.checks;

/**
 * What one check found.
 *
 * @param text one line, which names the remedy unless all is well
 */
public record Finding(Level level, String text) {
    /** How bad it is. */
    public enum Level {
        OK,
        /** Replan runs, but a guarantee or a feature is weakened. */
        WARNING,
        /** Replan cannot work so, and refuses to start if it can tell. */
        FAULT
    }

    public static Finding ok(String text) {
        return new Finding(Level.OK, text);
    }

    public static Finding warning(String text) {
        return new Finding(Level.WARNING, text);
    }

    public static Finding fault(String text) {
        return new Finding(Level.FAULT, text);
    }

    public boolean isFault() {
        return level == Level.FAULT;
    }
}
