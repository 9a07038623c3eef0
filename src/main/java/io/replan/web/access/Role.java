package io.replan.web.access;

import java.util.Locale;

/** What a caller may do in a shop. Each role includes those before it. */
public enum Role {
    READ,
    DISPATCH,
    ADMIN;

    /** The name in settings and documents. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
