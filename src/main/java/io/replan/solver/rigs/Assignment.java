package io.replan.solver.rigs;

import java.util.Arrays;

/** Which machine does each job, and when each machine ends, in its own working time. For one thread. */
final class Assignment {
    /** No job. */
    static final int NONE = -1;

    final int[] machineOf;

    /** By machine: its first {@link #count} places hold its jobs, rising. */
    final int[][] queue;

    final int[] count;
    final int[] end;

    private final Rigs rigs;

    /** By machine: the last job that it waits for, or {@link #NONE}. */
    private final int[] awaited;

    Assignment(Rigs rigs, int[] machineOf) {
        this.rigs = rigs;
        this.machineOf = machineOf.clone();
        queue = new int[rigs.machines][4];
        count = new int[rigs.machines];
        end = new int[rigs.machines];
        awaited = new int[rigs.machines];
        for (int job = 0; job < rigs.jobs; job++) {
            insert(job, machineOf[job]);
        }
        for (int m = 0; m < rigs.machines; m++) {
            retime(m);
        }
    }

    /** No more than {@link #endWith}, and nearly always equal, in constant time. */
    int leastEndWith(int machine, int leaving, int coming) {
        int from = awaited[machine];
        if (leaving == from && from != NONE) {
            return 0;
        }
        int[] length = rigs.length[machine];
        return end[machine] - (leaving > from ? length[leaving] : 0) + (coming > from ? length[coming] : 0);
    }

    /** When a machine would end if it lost one job and gained another; either may be {@link #NONE}. */
    int endWith(int machine, int leaving, int coming) {
        int[] length = rigs.length[machine];
        int[] arrival = rigs.arrival[machine];
        if (arrival[rigs.jobs - 1] == 0) {
            return leastEndWith(machine, leaving, coming);
        }
        int[] jobs = queue[machine];
        int free = 0;
        int waiting = coming == NONE ? Integer.MAX_VALUE : coming;
        for (int at = 0; at < count[machine]; at++) {
            int job = jobs[at];
            if (waiting < job) {
                free = Math.max(free, arrival[waiting]) + length[waiting];
                waiting = Integer.MAX_VALUE;
            }
            if (job != leaving) {
                free = Math.max(free, arrival[job]) + length[job];
            }
        }
        return waiting == Integer.MAX_VALUE ? free : Math.max(free, arrival[waiting]) + length[waiting];
    }

    void move(int job, int to) {
        int from = machineOf[job];
        int at = Arrays.binarySearch(queue[from], 0, count[from], job);
        count[from]--;
        System.arraycopy(queue[from], at + 1, queue[from], at, count[from] - at);
        insert(job, to);
        retime(from);
        retime(to);
    }

    /** By how much moving a job between two machines would change the jobs outside their limits. */
    int limitChange(int from, int to) {
        return rigs.outside(from, count[from] - 1)
                - rigs.outside(from, count[from])
                + rigs.outside(to, count[to] + 1)
                - rigs.outside(to, count[to]);
    }

    int lastMachine() {
        int last = 0;
        for (int m = 1; m < rigs.machines; m++) {
            last = rigs.moment(m, end[m]) > rigs.moment(last, end[last]) ? m : last;
        }
        return last;
    }

    int makespan() {
        int last = lastMachine();
        return Math.max(rigs.settled, rigs.moment(last, end[last]));
    }

    private void insert(int job, int machine) {
        if (count[machine] == queue[machine].length) {
            queue[machine] = Arrays.copyOf(queue[machine], 2 * count[machine]);
        }
        int[] jobs = queue[machine];
        int at = count[machine]++;
        for (; at > 0 && jobs[at - 1] > job; at--) {
            jobs[at] = jobs[at - 1];
        }
        jobs[at] = job;
        machineOf[job] = machine;
    }

    private void retime(int machine) {
        int[] length = rigs.length[machine];
        int[] arrival = rigs.arrival[machine];
        int[] jobs = queue[machine];
        int free = 0;
        int last = NONE;
        for (int at = 0; at < count[machine]; at++) {
            int job = jobs[at];
            if (arrival[job] > free) {
                free = arrival[job];
                last = job;
            }
            free += length[job];
        }
        end[machine] = free;
        awaited[machine] = last;
    }
}
