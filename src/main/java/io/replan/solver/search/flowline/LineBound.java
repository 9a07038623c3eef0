package io.replan.solver.search.flowline;

import io.replan.solver.model.Batches;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A bound on a line's makespan that holds for every split and every order at each stage. Some batch must reach a stage
 * first, the stage must do all its work and change over to every family, and some batch must leave it last.
 */
public final class LineBound {
    /** Up to so many families, the cheapest tour through them is found exactly. */
    private static final int TOURED_KINDS = 8;

    private static final long NEVER = Long.MAX_VALUE / 4;

    private final Line line;

    /** By stage. */
    private final long[] work;

    /** By stage, then kind: the earliest start of a batch, and the least time from its end there to its last end. */
    private final long[][] head;

    private final long[][] tail;

    private LineBound(Line line) {
        this.line = line;
        work = new long[line.stages];
        head = new long[line.stages][line.kinds];
        tail = new long[line.stages][line.kinds];
        for (int stage = 0; stage < line.stages; stage++) {
            Arrays.fill(head[stage], NEVER);
            Arrays.fill(tail[stage], NEVER);
        }
        Batches split = line.problem.batches;
        for (int job = 0; job < line.jobs; job++) {
            if (!line.isResizable(job)) {
                int[] own = Arrays.copyOfRange(line.duration, job * line.stages, (job + 1) * line.stages);
                add(job, own, own);
            } else if (split.freeBatch(line.firstTask[job]) == 0) {
                // No split has less work than one batch, or a quicker batch than the smallest.
                int pieces = Arrays.stream(split.sizes(line.order(job))).sum();
                add(job, line.durations(job, pieces), line.durations(job, split.minBatch(line.order(job))));
            }
        }
    }

    public static long of(Line line) {
        LineBound bound = new LineBound(line);
        return IntStream.range(0, line.stages).mapToLong(bound::at).max().orElse(0);
    }

    private void add(int job, int[] whole, int[] quickest) {
        int kind = line.kind[job];
        long time = 0;
        long left = Arrays.stream(quickest).filter(d -> d != Line.ABSENT).sum();
        for (int stage = 0; stage < line.stages; stage++) {
            if (whole[stage] != Line.ABSENT) {
                time = Math.max(time, Math.max(line.ready[stage], line.release[job * line.stages + stage]));
                left -= quickest[stage];
                work[stage] += whole[stage];
                head[stage][kind] = Math.min(head[stage][kind], time);
                tail[stage][kind] = Math.min(tail[stage][kind], left);
                time += quickest[stage];
            }
        }
    }

    private long at(int stage) {
        int[] kinds = IntStream.range(0, line.kinds)
                .filter(kind -> head[stage][kind] < NEVER)
                .toArray();
        long[] first = Arrays.stream(kinds)
                .mapToLong(kind -> Math.max(
                        head[stage][kind], (long) line.ready[stage] + line.changeover(stage, line.kinds, kind)))
                .toArray();
        return work[stage] + (kinds.length <= TOURED_KINDS ? tour(stage, kinds, first) : entries(stage, kinds, first));
    }

    /** Every family but the first is entered at least once, from the cheapest other. */
    private long entries(int stage, int[] kinds, long[] first) {
        long sum = 0;
        long opening = NEVER;
        for (int k = 0; k < kinds.length; k++) {
            long entry = NEVER;
            for (int from : kinds) {
                entry = from == kinds[k] ? entry : Math.min(entry, line.changeover(stage, from, kinds[k]));
            }
            sum += entry;
            opening = Math.min(opening, first[k] - entry);
        }
        return opening + sum + Arrays.stream(tail[stage]).min().orElse(0);
    }

    /** Held and Karp's recursion. A family may be visited again, so each leg is the cheapest way, not the direct one. */
    private long tour(int stage, int[] kinds, long[] first) {
        int count = kinds.length;
        long[][] way = cheapestWays(stage, kinds);
        long[] reached = new long[count * (1 << count)];
        Arrays.fill(reached, NEVER);
        for (int k = 0; k < count; k++) {
            reached[(count << k) + k] = first[k];
        }
        int all = (1 << count) - 1;
        for (int state = count; state < all * count; state++) {
            for (int k = 0; k < count && reached[state] < NEVER; k++) {
                int next = (state / count | 1 << k) * count + k;
                reached[next] = Math.min(reached[next], reached[state] + way[state % count][k]);
            }
        }
        long least = NEVER;
        for (int at = 0; at < count; at++) {
            for (int last = 0; last < count; last++) {
                least = Math.min(least, reached[all * count + at] + way[at][last] + tail[stage][kinds[last]]);
            }
        }
        return least;
    }

    private long[][] cheapestWays(int stage, int[] kinds) {
        long[][] way = new long[kinds.length][kinds.length];
        for (int from = 0; from < kinds.length; from++) {
            for (int to = 0; to < kinds.length; to++) {
                way[from][to] = from == to ? 0 : line.changeover(stage, kinds[from], kinds[to]);
            }
        }
        for (int via = 0; via < kinds.length; via++) {
            for (long[] from : way) {
                for (int to = 0; to < kinds.length; to++) {
                    from[to] = Math.min(from[to], from[via] + way[via][to]);
                }
            }
        }
        return way;
    }
}
