package io.replan.bench.peer;

import ai.timefold.solver.core.api.score.buildin.hardsoftlong.HardSoftLongScore;
import ai.timefold.solver.core.api.score.calculator.IncrementalScoreCalculator;
import io.replan.solver.model.Problem;
import java.util.Arrays;

/** Rescores only the machines that a move touched. The tie-break is little work, and few machines near the makespan. */
public class PlacementScore implements IncrementalScoreCalculator<Placement, HardSoftLongScore> {
    private PeerShop shop;
    private long[][] members;
    private long[] end;
    private long[] work;
    private long[] late;
    private boolean[] stale;
    private int[] tasks;
    private boolean loadsAlone;
    private long band;

    @Override
    public void resetWorkingSolution(Placement solution) {
        shop = solution.shop;
        Problem p = shop.p;
        members = new long[p.machines][(p.tasks + 63) / 64];
        end = new long[p.machines];
        work = new long[p.machines];
        late = new long[p.machines];
        stale = new boolean[p.machines];
        loadsAlone =
                shop.makespan && !p.traits.releases() && Arrays.stream(p.ready).allMatch(time -> time == 0);
        band = Math.max(1, Math.round(0.3 * shop.meanLength));
        tasks = solution.jobs.stream().mapToInt(job -> job.task).toArray();
        solution.jobs.forEach(job -> flip(job, 1));
    }

    @Override
    public HardSoftLongScore calculateScore() {
        long span = 0;
        long total = 0;
        long tieBreak = 0;
        for (int m = 0; m < end.length; m++) {
            if (loadsAlone) {
                end[m] = work[m];
            } else if (stale[m]) {
                time(m);
            }
            span = Math.max(span, end[m]);
            total += late[m];
        }
        for (int m = 0; m < end.length && shop.makespan; m++) {
            long near = Math.max(0, end[m] - span + band);
            tieBreak += work[m] + near * near / band;
        }
        return PeerShop.score(shop.makespan ? span : total, tieBreak);
    }

    private void time(int m) {
        Problem p = shop.p;
        long at = p.ready[m];
        long sum = 0;
        for (int word = 0; word < members[m].length; word++) {
            for (long bits = members[m][word]; bits != 0; bits &= bits - 1) {
                int t = tasks[64 * word + Long.numberOfTrailingZeros(bits)];
                at = Math.max(at, p.release[t]) + shop.length[m][t];
                sum += shop.makespan ? 0 : p.weight[0] * Math.max(0, at - p.due[0]);
            }
        }
        end[m] = work[m] > 0 ? at : 0;
        late[m] = sum;
        stale[m] = false;
    }

    private void flip(Placement.Job job, long sign) {
        int m = job.machine;
        members[m][job.rank >> 6] ^= 1L << job.rank;
        work[m] += sign * shop.length[m][job.task];
        stale[m] = true;
    }

    @Override
    public void beforeVariableChanged(Object job, String name) {
        flip((Placement.Job) job, -1);
    }

    @Override
    public void afterVariableChanged(Object job, String name) {
        flip((Placement.Job) job, 1);
    }

    @Override
    public void beforeEntityAdded(Object job) {}

    @Override
    public void afterEntityAdded(Object job) {}

    @Override
    public void beforeEntityRemoved(Object job) {}

    @Override
    public void afterEntityRemoved(Object job) {}
}
