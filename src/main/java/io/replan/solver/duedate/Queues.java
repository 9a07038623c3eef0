package io.replan.solver.duedate;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Each machine's jobs, shortest first, with the paper's measures of them. For one thread. */
final class Queues {
    /** Stands for a reserve or an overhang that nothing limits. */
    private static final long AMPLE = Long.MAX_VALUE / 4;

    final int[] machineOf;

    /** By machine: its first {@link #count} places hold its jobs, the late ones last. */
    final int[][] queue;

    final int[] count;
    final int[] late;

    /** By machine, the paper's R: the time from its last job on time to the due date. */
    final long[] reserve;

    /** By machine, the paper's Delta: the tardiness of its first late job. */
    final long[] overhang;

    private final Presses presses;
    private final long[] tardiness;
    private long total;

    Queues(Presses presses, int[] machineOf) {
        this.presses = presses;
        this.machineOf = machineOf.clone();
        queue = new int[presses.machines][4];
        count = new int[presses.machines];
        late = new int[presses.machines];
        reserve = new long[presses.machines];
        overhang = new long[presses.machines];
        tardiness = new long[presses.machines];
        for (int job = 0; job < presses.jobs; job++) {
            insert(job, machineOf[job]);
        }
        for (int m = 0; m < presses.machines; m++) {
            measure(m);
        }
    }

    long tardiness() {
        return total;
    }

    /** The paper's Omega over the machines that start before the due date: what moving work on time could gain. */
    long omega() {
        int[] early = IntStream.range(0, presses.machines)
                .filter(m -> presses.start[m] < 0)
                .toArray();
        int most = Arrays.stream(early).map(m -> late[m]).max().orElse(0);
        long overhangs = 0;
        long reserves = 0;
        for (int m : early) {
            overhangs += late[m] == most && most > 0 ? overhang[m] : 0;
            reserves += late[m] < most ? reserve[m] : 0;
        }
        return Math.min(overhangs, reserves);
    }

    int onTime(int machine) {
        return count[machine] - late[machine];
    }

    /** What so much more work on time would cost a machine. Exact while at most one job crosses the due date. */
    long costOfAdding(int machine, long work) {
        return late[machine] * work + Math.max(0, work - reserve[machine]) + Math.max(0, -work - overhang[machine]);
    }

    /** Sends each of the first so many jobs from one of two machines to the other. Doing it twice undoes it. */
    void exchange(int one, int other, int[] jobs, int size) {
        for (int k = 0; k < size; k++) {
            int from = machineOf[jobs[k]];
            int at = Arrays.binarySearch(queue[from], 0, count[from], jobs[k]);
            count[from]--;
            System.arraycopy(queue[from], at + 1, queue[from], at, count[from] - at);
            insert(jobs[k], from == one ? other : one);
        }
        measure(one);
        measure(other);
    }

    /** As {@link #exchange}, unless that adds more tardiness than allowed; says whether it was made. */
    boolean tryExchange(int one, int other, int[] jobs, int size, long allowed) {
        long before = total;
        exchange(one, other, jobs, size);
        boolean kept = total - before <= allowed;
        if (!kept) {
            exchange(one, other, jobs, size);
        }
        return kept;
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

    private void measure(int machine) {
        long end = presses.start[machine];
        long sum = 0;
        late[machine] = 0;
        reserve[machine] = -end;
        overhang[machine] = AMPLE;
        for (int at = 0; at < count[machine]; at++) {
            end += presses.length[queue[machine][at]];
            if (end <= 0) {
                reserve[machine] = -end;
            } else {
                overhang[machine] = Math.min(overhang[machine], end);
                late[machine]++;
                sum += end;
            }
        }
        total += sum - tardiness[machine];
        tardiness[machine] = sum;
    }
}
