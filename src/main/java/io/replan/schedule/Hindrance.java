package io.replan.schedule;

/** Something that can hold work back, and that can be imagined away. */
record Hindrance(Delay.Kind kind, String subject) {

    static final Hindrance CREW = new Hindrance(Delay.Kind.CREW, "setupCrew");

    /** Whether taking it away helps all work, and not only one order's. */
    boolean isShared() {
        return switch (kind) {
            case OUTAGE, CALENDAR, CREW, RESOURCE, MATERIAL -> true;
            case MACHINE, RELEASE, ORDER, PIN, WORK -> false;
        };
    }
}
