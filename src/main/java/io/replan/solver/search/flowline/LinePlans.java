package io.replan.solver.search.flowline;

import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timetable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The way back from a layout to a plan. */
final class LinePlans {
    private LinePlans() {}

    /** {@code ends} is by stage, then batch, as the line's own model times them. */
    static Plan of(Layout layout, int[] ends) {
        Line line = layout.line;
        int batches = layout.batches();
        int[] number = new int[batches];
        Problem p = split(layout, number);
        int[] nextTask = firstTasks(layout, p, number);
        int[] tasks = new int[p.tasks];
        long[] keys = new long[p.tasks];
        int count = 0;
        for (int stage = 0; stage < line.stages; stage++) {
            for (int place = 0; place < batches; place++) {
                int batch = layout.at(stage, place);
                int work = layout.duration(batch, stage);
                if (work != Line.ABSENT) {
                    tasks[count] = nextTask[batch]++;
                    keys[count] = (long) (ends[stage * batches + batch] - work) << 32 | count;
                    count++;
                }
            }
        }
        // By start, so that a crew or a resource that the model leaves out goes to the work that is ready first.
        Arrays.sort(keys);
        Timetable timetable = new Timetable(p);
        for (long key : keys) {
            timetable.place(tasks[(int) key], p.options[tasks[(int) key]][0]);
        }
        return timetable.plan();
    }

    /** The problem with the layout's batches. Each order's are numbered as they enter the line. */
    private static Problem split(Layout layout, int[] number) {
        Problem p = layout.line.problem;
        int[] counts = new int[p.orders];
        for (int place = 0; place < layout.batches(); place++) {
            int batch = layout.at(0, place);
            if (layout.size(batch) > 0) {
                number[batch] = counts[layout.line.order(layout.job(batch))]++;
            }
        }
        int[][] sizes = new int[p.orders][];
        Arrays.setAll(sizes, o -> counts[o] == 0 ? p.batches.sizes(o) : new int[counts[o]]);
        for (int batch = 0; batch < layout.batches(); batch++) {
            if (layout.size(batch) > 0) {
                sizes[layout.line.order(layout.job(batch))][number[batch]] = layout.size(batch);
            }
        }
        if (IntStream.range(0, p.orders).allMatch(o -> Arrays.equals(sizes[o], p.batches.sizes(o)))) {
            return p;
        }
        int[] @Nullable [] wanted = new int[p.orders][];
        for (int o = 0; o < p.orders; o++) {
            if (counts[o] > 0) {
                wanted[o] = sizes[o];
            }
        }
        return p.batches.resplit(wanted);
    }

    /** By batch: its first task in the split problem, where an order's fixed batches still come first, as they were. */
    private static int[] firstTasks(Layout layout, Problem split, int[] number) {
        Line line = layout.line;
        int[] first = Routes.firstTasks(split);
        int[] firstJob = new int[split.orders];
        for (int job = first.length - 2; job >= 0; job--) {
            firstJob[split.order[first[job]]] = job;
        }
        int[] firstJobWas = new int[split.orders];
        for (int job = line.jobs - 1; job >= 0; job--) {
            firstJobWas[line.order(job)] = job;
        }
        int[] tasks = new int[layout.batches()];
        for (int batch = 0; batch < tasks.length; batch++) {
            int job = layout.job(batch);
            int moved =
                    layout.size(batch) == 0 ? 0 : number[batch] - line.problem.batches.freeBatch(line.firstTask[job]);
            tasks[batch] = first[firstJob[line.order(job)] + job - firstJobWas[line.order(job)] + moved];
        }
        return tasks;
    }
}
