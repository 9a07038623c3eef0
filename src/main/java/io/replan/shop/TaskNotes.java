package io.replan.shop;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What follows from a task's reports, beside its stage and counts.
 *
 * @param inferred it is done because later work of its batch is, and not by a report of its own
 * @param goodAtLeast its good count is not the final one: it passes on that, or all but its scrap if that is more
 * @param lastMachine where it was when it was interrupted
 * @param pause from when it stands still on its machine, and until when; {@link Span#FOREVER} while that is not known
 */
public record TaskNotes(
        boolean inferred,
        boolean goodAtLeast,
        @Nullable String lastMachine,
        @Nullable Span pause,
        TaskStaffing staffing) {
    public static final TaskNotes NONE = new TaskNotes(false, false, null, null, TaskStaffing.NONE);

    public TaskNotes withInferred(boolean changed) {
        return new TaskNotes(changed, goodAtLeast, lastMachine, pause, staffing);
    }

    public TaskNotes withGoodAtLeast(boolean changed) {
        return new TaskNotes(inferred, changed, lastMachine, pause, staffing);
    }

    public TaskNotes withLastMachine(@Nullable String changed) {
        return new TaskNotes(inferred, goodAtLeast, changed, pause, staffing);
    }

    public TaskNotes withPause(@Nullable Span changed) {
        return new TaskNotes(inferred, goodAtLeast, lastMachine, changed, staffing);
    }

    public TaskNotes withStaffing(TaskStaffing changed) {
        return new TaskNotes(inferred, goodAtLeast, lastMachine, pause, changed);
    }

    TaskNotes fitting(Stage stage, boolean hasGoodCount) {
        boolean done = stage instanceof Stage.Done;
        boolean waiting = stage instanceof Stage.Waiting;
        return equals(NONE)
                ? NONE
                : new TaskNotes(
                        inferred && done,
                        goodAtLeast && hasGoodCount,
                        waiting ? lastMachine : null,
                        done || waiting ? null : pause,
                        waiting ? TaskStaffing.NONE : done ? new TaskStaffing(staffing.uses(), List.of()) : staffing);
    }
}
