package io.replan.solver.search.flowline;

import io.replan.solver.model.Batches;
import io.replan.solver.model.Plan;
import java.util.Arrays;

/**
 * A plan for a line that a search can change: its batches, and their order at each stage. Batches are numbered from 0
 * without gaps. Each is one of the line's jobs, or one like it with another size. While it is aligned, all stages share
 * one order. For one thread.
 */
public final class Layout {
    final Line line;

    /** By stage, then place, with room for every batch there may be. A batch is listed at stages that it leaves out too. */
    final int[] sequence;

    private final int room;
    private final int[] job;
    private final int[] kind;
    private final int[] size;

    /** By batch, then stage. */
    private final int[] duration;

    private final int[] arrival;
    private int batches;
    private boolean aligned = true;

    /** An empty, aligned layout with room for so many batches. */
    public Layout(Line line, int room) {
        this.line = line;
        this.room = room;
        sequence = new int[room * line.stages];
        job = new int[room];
        kind = new int[room];
        size = new int[room];
        duration = new int[room * line.stages];
        arrival = new int[room];
    }

    /** The batches and the orders of a plan for the line's problem. */
    public static Layout of(Line line, Plan plan, int room) {
        Layout layout = new Layout(line, room);
        int[] place = new int[plan.sequence.length];
        int[] tasks = plan.byStart();
        for (int at = 0; at < tasks.length; at++) {
            place[tasks[at]] = at;
        }
        for (int job = 0; job < line.jobs; job++) {
            layout.append(job);
        }
        layout.aligned = false;
        long[] keys = new long[line.jobs];
        for (int stage = 0; stage < line.stages; stage++) {
            for (int job = 0; job < line.jobs; job++) {
                int task = line.firstTask[job];
                while (task + 1 < line.firstTask[job + 1] && line.stage(task) < stage) {
                    task++;
                }
                // Half-done batches stand first at the stages that they have passed.
                keys[job] = (long) (place[task] + (line.stage(task) > stage ? 0 : tasks.length)) << 32 | job;
            }
            Arrays.sort(keys);
            for (int at = 0; at < keys.length; at++) {
                layout.sequence[stage * room + at] = (int) keys[at];
            }
        }
        return layout;
    }

    public Layout copy() {
        Layout copy = new Layout(line, room);
        copy.become(this);
        return copy;
    }

    /** Takes on all of a layout with the same room. */
    public void become(Layout other) {
        batches = other.batches;
        aligned = other.aligned;
        System.arraycopy(other.sequence, 0, sequence, 0, (orders() - 1) * room + batches);
        System.arraycopy(other.job, 0, job, 0, batches);
        System.arraycopy(other.kind, 0, kind, 0, batches);
        System.arraycopy(other.size, 0, size, 0, batches);
        System.arraycopy(other.duration, 0, duration, 0, batches * line.stages);
    }

    public int batches() {
        return batches;
    }

    /** The job that a batch is, or is like. */
    public int job(int batch) {
        return job[batch];
    }

    /** The pieces of a resizable batch; 0 for any other. */
    public int size(int batch) {
        return size[batch];
    }

    public int at(int stage, int place) {
        return sequence[offset(stage) + place];
    }

    /** Lets each stage have its own order. */
    public void loosen() {
        for (int stage = 1; aligned && stage < line.stages; stage++) {
            System.arraycopy(sequence, 0, sequence, stage * room, batches);
        }
        aligned = false;
    }

    /** Adds a job as it is, last at every stage, and returns its batch. */
    public int append(int added) {
        int batch = batches++;
        job[batch] = added;
        kind[batch] = line.kind[added];
        Batches split = line.problem.batches;
        size[batch] =
                line.isResizable(added) ? split.sizes(line.order(added))[split.freeBatch(line.firstTask[added])] : 0;
        System.arraycopy(line.duration, added * line.stages, duration, batch * line.stages, line.stages);
        for (int stage = 0; stage < orders(); stage++) {
            sequence[stage * room + batch] = batch;
        }
        return batch;
    }

    /** Adds a batch like another, right behind it at every stage, and returns it. It still needs its size. */
    public int twin(int of) {
        int batch = batches++;
        job[batch] = job[of];
        kind[batch] = kind[of];
        for (int stage = 0; stage < orders(); stage++) {
            int at = find(stage, of) + 1;
            System.arraycopy(sequence, at, sequence, at + 1, stage * room + batch - at);
            sequence[at] = batch;
        }
        return batch;
    }

    public void resize(int batch, int pieces, int[] durations) {
        size[batch] = pieces;
        System.arraycopy(durations, 0, duration, batch * line.stages, line.stages);
    }

    /** Takes a batch out; the last one gets its number. */
    public void remove(int batch) {
        int last = --batches;
        for (int stage = 0; stage < orders(); stage++) {
            sequence[find(stage, last)] = -1;
            int at = find(stage, batch == last ? -1 : batch);
            System.arraycopy(sequence, at + 1, sequence, at, stage * room + last - at);
            if (batch != last) {
                sequence[find(stage, -1)] = batch;
            }
        }
        job[batch] = job[last];
        kind[batch] = kind[last];
        size[batch] = size[last];
        System.arraycopy(duration, last * line.stages, duration, batch * line.stages, line.stages);
    }

    public int makespan() {
        return makespan(Integer.MAX_VALUE);
    }

    /** The makespan; or, as soon as it is sure to be above {@code most}, some value above that. */
    public int makespan(int most) {
        Arrays.fill(arrival, 0, batches, 0);
        int makespan = line.settledEnd;
        for (int stage = 0; stage < line.stages && makespan <= most; stage++) {
            makespan = Math.max(makespan, run(stage));
        }
        return makespan;
    }

    /** The plan, for the problem with these batches, timed under every rule of the shop. */
    public Plan plan() {
        int[] ends = new int[batches * line.stages];
        Arrays.fill(arrival, 0, batches, 0);
        for (int stage = 0; stage < line.stages; stage++) {
            run(stage);
            System.arraycopy(arrival, 0, ends, stage * batches, batches);
        }
        return LinePlans.of(this, ends);
    }

    /** How many orders there are to keep: one for each stage, or one for all. */
    int orders() {
        return aligned ? 1 : line.stages;
    }

    int offset(int stage) {
        return aligned ? 0 : stage * room;
    }

    int kind(int batch) {
        return kind[batch];
    }

    int duration(int batch, int stage) {
        return duration[batch * line.stages + stage];
    }

    /** Where in {@link #sequence} a stage has a batch. */
    int find(int stage, int batch) {
        int at = offset(stage);
        while (sequence[at] != batch) {
            at++;
        }
        return at;
    }

    /** Passes every batch through a stage, and returns when the stage is done. */
    private int run(int stage) {
        int stages = line.stages;
        int row = (line.kinds + 1) * stages;
        int from = line.kinds * row + stage;
        int time = line.ready[stage];
        for (int at = offset(stage), until = at + batches; at < until; at++) {
            int batch = sequence[at];
            int work = duration[batch * stages + stage];
            if (work != Line.ABSENT) {
                int arrives = Math.max(arrival[batch], line.release[job[batch] * stages + stage]);
                time = Math.max(time + line.changeovers[from + kind[batch] * stages], arrives) + work;
                arrival[batch] = time;
                from = kind[batch] * row + stage;
            }
        }
        return time;
    }
}
