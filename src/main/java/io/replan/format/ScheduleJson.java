package io.replan.format;

import io.replan.schedule.Schedule;

/** The contract's schedule document. */
public final class ScheduleJson {
    private ScheduleJson() {}

    /** One line of UTF-8. Equal schedules give equal bytes. */
    public static byte[] write(Schedule schedule) {
        throw new UnsupportedOperationException("SKELETON");
    }

    /** Reads what {@link #write} wrote, to an equal schedule, passing over fields that it does not know. */
    public static Schedule read(byte[] document) {
        throw new UnsupportedOperationException("SKELETON");
    }
}
