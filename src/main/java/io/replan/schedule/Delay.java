package io.replan.schedule;

import java.util.Locale;

/**
 * What chiefly makes an order late.
 *
 * @param subject the id of the machine, resource, material or order that is to blame
 * @param text the same in a sentence
 */
public record Delay(Kind kind, String subject, String text) {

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
