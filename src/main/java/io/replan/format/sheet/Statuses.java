package io.replan.format.sheet;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Words;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the status columns say: which orders are over or held, and which operations are done. */
final class Statuses {
    final Set<String> finished = new LinkedHashSet<>();
    final Set<String> cancelled = new LinkedHashSet<>();

    private final Findings findings;
    private final Set<String> unknown = new LinkedHashSet<>();
    private int done;

    Statuses(Findings findings) {
        this.findings = findings;
    }

    /** An order's rows without the cancelled ones; null where nothing of it is left to do. */
    @Nullable
    List<Table.Row> stillToPlan(String order, List<Table.Row> rows, List<Table.Row> heads) {
        List<Table.Row> kept =
                rows.stream().filter(row -> of(row) != Status.CANCELLED).toList();
        if (any(heads, Status.CANCELLED) || (kept.isEmpty() && !rows.isEmpty())) {
            cancelled.add(order);
            return null;
        } else if (any(heads, Status.DONE)
                || (!kept.isEmpty() && kept.stream().allMatch(row -> of(row) == Status.DONE))) {
            finished.add(order);
            return null;
        }
        rows.stream()
                .filter(row -> of(row) == Status.CANCELLED)
                .forEach(row -> findings.noteOnce(row.at(Column.STATUS).place(), "Cancelled operations are left out."));
        return kept;
    }

    /** Writes the order's progress. The file does not say when work was done, so it is dated at the shop's start. */
    void record(ObjectNode order, List<Routes.Step> steps, List<Table.Row> heads) {
        for (Routes.Step step : steps) {
            if (any(step.rows(), Status.DONE)) {
                done++;
                ObjectNode task = order.withObjectProperty("progress")
                        .withArrayProperty("tasks")
                        .addObject()
                        .put("operation", step.operation().path("id").asText());
                task.put("state", "done").put("start", 0).put("end", 0);
            } else if (any(step.rows(), Status.BEGUN)) {
                findings.noteOnce(
                        step.rows().get(0).at(Column.STATUS).place(),
                        "Work in progress is planned in full until its progress is reported.");
            }
        }
        if (Stream.concat(steps.stream().map(Routes.Step::rows), Stream.of(heads))
                .anyMatch(rows -> any(rows, Status.HELD))) {
            order.withObjectProperty("progress").put("held", true);
        }
    }

    void note() {
        if (done > 0) {
            findings.note(
                    "",
                    done == 1 ? "1 operation is done already." : Words.count(done) + " operations are done already.");
        }
        note(finished, "Finished orders are not planned: %s.");
        note(cancelled, "Cancelled orders are not planned: %s.");
        note(
                unknown,
                "These statuses are not known, and are read as open: %s. Others are done, cancelled and on hold.");
    }

    private void note(Set<String> names, String text) {
        if (!names.isEmpty()) {
            findings.note(
                    "",
                    text.formatted(
                            Findings.some(names.stream().map(Words::quote).toList())));
        }
    }

    private boolean any(List<Table.Row> rows, Status status) {
        return rows.stream().anyMatch(row -> of(row) == status);
    }

    private Status of(Table.Row row) {
        String text = row.at(Column.STATUS).text();
        Status status = Status.of(text);
        if (status == null) {
            unknown.add(text);
        }
        return Objects.requireNonNullElse(status, Status.OPEN);
    }
}
