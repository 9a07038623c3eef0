package io.replan.schedule;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What chiefly makes an order late.
 *
 * @param subject the id of the machine, resource, material or order that is to blame
 * @param text the same in a sentence
 * @param gain the seconds of tardiness that would go with it; null in a schedule that release 0.1.0 made
 */
public record Delay(
        Kind kind, String subject, String text, @Nullable Long gain) {

    /** A delay whose gain is not known. */
    public Delay(Kind kind, String subject, String text) {
        this(kind, subject, text, null);
    }

    /** The sort of thing that holds an order back. */
    public enum Kind {
        MACHINE,
        RESOURCE,
        CREW,
        OUTAGE,
        CALENDAR,
        RELEASE,
        ORDER,
        PIN,
        WORK,
        MATERIAL;

        /** The name in documents. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
