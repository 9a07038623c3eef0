package io.replan.shop;

import org.jspecify.annotations.Nullable;

/**
 * What is known of one task.
 *
 * @param good good pieces so far; null where none were reported
 * @param scrap scrapped pieces so far
 * @param reportedAt the time of the newest report applied, so that an older one does not undo it; null for none
 */
public record TaskState(
        Stage stage,
        @Nullable Integer good,
        int scrap,
        @Nullable Pin pin,
        @Nullable Long reportedAt,
        TaskNotes notes) {
    public static final TaskState UNTOUCHED = new TaskState(Stage.Waiting.WHOLE, null, 0, null, null);

    public TaskState(Stage stage, @Nullable Integer good, int scrap, @Nullable Pin pin, @Nullable Long reportedAt) {
        this(stage, good, scrap, pin, reportedAt, TaskNotes.NONE);
    }

    public TaskState withNotes(TaskNotes changed) {
        return new TaskState(stage, good, scrap, pin, reportedAt, changed);
    }

    public TaskState withStage(Stage changed) {
        return new TaskState(changed, good, scrap, pin, reportedAt, notes);
    }

    public TaskState withPin(@Nullable Pin changed) {
        return new TaskState(stage, good, scrap, changed, reportedAt, notes);
    }

    /** The pieces that go on to the next operation, where so many reach this one. */
    public int passesOn(int pieces) {
        int unscrapped = Math.max(0, pieces - scrap);
        if (good == null) {
            return unscrapped;
        }
        if (notes.goodAtLeast()) {
            return Math.max(good, unscrapped);
        }
        return stage instanceof Stage.Done ? good : unscrapped;
    }
}
