package io.replan.solver.search.flowline;

/**
 * One order of jobs for all stages, which finds a job's best place in the time that one plan takes to time. After
 * Taillard, "Some efficient heuristic methods for the flow shop sequencing problem", extended to changeovers, releases
 * and stages left out. For one thread.
 */
final class Insertions {
    private final Line line;
    private final int stages;
    private final int row;
    private final int[] jobs;
    private int size;

    /** By how many jobs have passed, then stage: when it is free, and the row of changeovers from its last job. */
    private final int[] head;

    private final int[] from;

    /** By how many jobs are left, then stage: the time from its next job's start to the end, and that job's column. */
    private final int[] tail;

    private final int[] to;

    /** By how many jobs are left: the end that their releases force. */
    private final int[] forced;

    private int knownHeads;
    private int knownTails;
    private int makespan;

    Insertions(Line line) {
        this.line = line;
        stages = line.stages;
        row = (line.kinds + 1) * stages;
        jobs = new int[line.jobs];
        head = new int[(line.jobs + 1) * stages];
        from = new int[head.length];
        tail = new int[head.length];
        to = new int[head.length];
        forced = new int[line.jobs + 1];
        for (int stage = 0; stage < stages; stage++) {
            head[stage] = line.ready[stage];
            from[stage] = line.kinds * row + stage;
            to[stage] = line.kinds * stages;
        }
    }

    void load(int[] order, int count) {
        System.arraycopy(order, 0, jobs, 0, count);
        size = count;
        knownHeads = 0;
        knownTails = 0;
    }

    void copyTo(int[] order) {
        System.arraycopy(jobs, 0, order, 0, size);
    }

    int size() {
        return size;
    }

    /** After the last {@link #insertBest}, without the work that is already decided. */
    int makespan() {
        return makespan;
    }

    int placeOf(int job) {
        int place = 0;
        while (jobs[place] != job) {
            place++;
        }
        return place;
    }

    int remove(int place) {
        int job = jobs[place];
        size--;
        System.arraycopy(jobs, place + 1, jobs, place, size - place);
        changedAt(place);
        return job;
    }

    /** Puts a job where the plan ends first; among equals, at the first such place from {@code begin} on, going round. */
    void insertBest(int job, int begin, int atMost) {
        for (; knownHeads < size; knownHeads++) {
            extendHeads(knownHeads);
        }
        for (; knownTails < size; knownTails++) {
            extendTails(knownTails);
        }
        int best = begin;
        makespan = atMost + 1;
        for (int tried = 0, place = begin; tried <= size; tried++, place = place == size ? 0 : place + 1) {
            int span = spanWith(job, place, makespan);
            if (span < makespan) {
                makespan = span;
                best = place;
            }
        }
        changedAt(best);
        System.arraycopy(jobs, best, jobs, best + 1, size - best);
        jobs[best] = job;
        size++;
    }

    private void changedAt(int place) {
        knownHeads = Math.min(knownHeads, place);
        knownTails = Math.min(knownTails, size - place);
    }

    private int spanWith(int job, int place, int tooLong) {
        int[] changeovers = line.changeovers;
        int before = place * stages;
        int after = (size - place) * stages;
        int own = job * stages;
        int column = line.kind[job] * stages;
        int ownRow = line.kind[job] * row;
        int span = forced[size - place];
        int time = 0;
        for (int k = 0; k < stages && span < tooLong; k++) {
            int work = line.duration[own + k];
            if (work == Line.ABSENT) {
                span = Math.max(
                        span, head[before + k] + changeovers[from[before + k] + to[after + k]] + tail[after + k]);
            } else {
                int set = Math.max(head[before + k] + changeovers[from[before + k] + column], line.release[own + k]);
                time = Math.max(time, set) + work;
                span = Math.max(span, time + changeovers[ownRow + k + to[after + k]] + tail[after + k]);
            }
        }
        return span;
    }

    private void extendHeads(int passed) {
        int job = jobs[passed];
        int own = job * stages;
        int column = line.kind[job] * stages;
        int ownRow = line.kind[job] * row;
        int time = 0;
        for (int k = 0, was = passed * stages; k < stages; k++, was++) {
            int work = line.duration[own + k];
            if (work == Line.ABSENT) {
                head[was + stages] = head[was];
                from[was + stages] = from[was];
            } else {
                time = Math.max(time, Math.max(head[was] + line.changeovers[from[was] + column], line.release[own + k]))
                        + work;
                head[was + stages] = time;
                from[was + stages] = ownRow + k;
            }
        }
    }

    private void extendTails(int left) {
        int job = jobs[size - 1 - left];
        int own = job * stages;
        int column = line.kind[job] * stages;
        int ownRow = line.kind[job] * row;
        int time = 0;
        int end = forced[left];
        for (int k = stages - 1, was = left * stages + k; k >= 0; k--, was--) {
            int work = line.duration[own + k];
            if (work == Line.ABSENT) {
                tail[was + stages] = tail[was];
                to[was + stages] = to[was];
            } else {
                time = Math.max(time, tail[was] + line.changeovers[ownRow + k + to[was]]) + work;
                tail[was + stages] = time;
                to[was + stages] = column;
                end = Math.max(end, line.release[own + k] + time);
            }
        }
        forced[left + 1] = end;
    }
}
