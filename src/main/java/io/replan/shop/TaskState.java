package io.replan.shop;

import org.jspecify.annotations.Nullable;

/**
 * What is known of one task.
 *
 * @param goodPieces good pieces so far; null where none were reported
 * @param scrapPieces scrapped pieces so far
 * @param reportedAt the time of the newest report applied, so that an older one does not undo it; null for none
 */
public record TaskState(
        Stage stage,
        @Nullable Quantity goodPieces,
        Quantity scrapPieces,
        @Nullable Pin pin,
        @Nullable Long reportedAt,
        TaskNotes notes) {
    public static final TaskState UNTOUCHED = new TaskState(Stage.Waiting.WHOLE, null, 0, null, null);

    public TaskState(Stage stage, @Nullable Integer good, int scrap, @Nullable Pin pin, @Nullable Long reportedAt) {
        this(stage, good == null ? null : Quantity.of(good), Quantity.of(scrap), pin, reportedAt, TaskNotes.NONE);
    }

    /** Notes that do not fit the stage are dropped. */
    public TaskState {
        notes = notes.fitting(stage, goodPieces != null);
    }

    /** The pieces counted so far, good and scrapped. */
    public Quantity counted() {
        return goodPieces == null ? scrapPieces : goodPieces.plus(scrapPieces);
    }

    public TaskState withCounts(@Nullable Quantity good, Quantity scrap) {
        return new TaskState(stage, good, scrap, pin, reportedAt, notes);
    }

    public TaskState withReportedAt(@Nullable Long time) {
        return new TaskState(stage, goodPieces, scrapPieces, pin, time, notes);
    }

    public TaskState withNotes(TaskNotes changed) {
        return new TaskState(stage, goodPieces, scrapPieces, pin, reportedAt, changed);
    }

    public TaskState withStage(Stage changed) {
        return new TaskState(changed, goodPieces, scrapPieces, pin, reportedAt, notes);
    }

    public TaskState withPin(@Nullable Pin changed) {
        return new TaskState(stage, goodPieces, scrapPieces, changed, reportedAt, notes);
    }

    /** Whether its processing has begun at some time, so that it has taken its materials. */
    public boolean hasConsumed() {
        Stage rest = stage instanceof Stage.SettingUp setting ? setting.rest() : stage;
        return !rest.equals(Stage.Waiting.WHOLE)
                || !scrapPieces.isZero()
                || (goodPieces != null && !goodPieces.isZero());
    }

    /** The pieces that go on to the next operation, where so many reach this one. */
    public Quantity passesOn(Quantity pieces) {
        Quantity unscrapped = pieces.less(scrapPieces);
        if (goodPieces == null) {
            return unscrapped;
        }
        if (notes.goodAtLeast()) {
            return goodPieces.max(unscrapped);
        }
        return stage instanceof Stage.Done ? goodPieces : unscrapped;
    }

    /** @deprecated rounds up; use {@link #goodPieces} */
    @Deprecated
    public @Nullable Integer good() {
        return goodPieces == null ? null : goodPieces.roundedUp();
    }

    /** @deprecated rounds up; use {@link #scrapPieces} */
    @Deprecated
    public int scrap() {
        return scrapPieces.roundedUp();
    }
}
