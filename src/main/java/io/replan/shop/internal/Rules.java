package io.replan.shop.internal;

/** The meaning of events and states. A history is replayed and checked under the rules of the release that wrote it. */
public enum Rules {
    /** Release 0.1.0, which took each report at its word and drew nothing more from it. */
    LITERAL,
    /** Reports are evidence: they bear on the rest of their batch, and an old one does not undo a newer one. */
    CURRENT;

    public static Rules of(String version) {
        return version.equals("0.1.0") ? LITERAL : CURRENT;
    }
}
