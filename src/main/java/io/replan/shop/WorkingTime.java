package io.replan.shop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** A set of instants in which work can go on, as sorted stretches that do not touch. */
public final class WorkingTime {
    /** The answer where there is not enough working time. */
    public static final long NEVER = Span.FOREVER;

    public static final WorkingTime ALWAYS = new WorkingTime(new long[] {Long.MIN_VALUE, Span.FOREVER});

    /** Rising; a stretch opens at each even index and closes at the next. */
    private final long[] edges;

    private WorkingTime(long[] edges) {
        this.edges = edges;
    }

    /** The union of spans in any order. */
    public static WorkingTime of(List<Span> spans) {
        List<Span> sorted = new ArrayList<>(spans);
        sorted.sort(Comparator.comparingLong(Span::from));
        long[] edges = new long[2 * sorted.size()];
        int size = 0;
        for (Span span : sorted) {
            if (size > 0 && span.from() <= edges[size - 1]) {
                edges[size - 1] = Math.max(edges[size - 1], span.until());
            } else if (span.from() < span.until()) {
                edges[size++] = span.from();
                edges[size++] = span.until();
            }
        }
        return new WorkingTime(Arrays.copyOf(edges, size));
    }

    public WorkingTime without(List<Span> holes) {
        return holes.isEmpty() ? this : intersect(of(holes).complement());
    }

    public WorkingTime with(List<Span> extra) {
        return extra.isEmpty() ? this : complement().without(extra).complement();
    }

    public WorkingTime intersect(WorkingTime other) {
        if (isAlways() || other.isAlways()) {
            return isAlways() ? other : this;
        }
        long[] both = new long[edges.length + other.edges.length];
        int size = 0;
        for (int a = 0, b = 0; a < edges.length && b < other.edges.length; ) {
            long from = Math.max(edges[a], other.edges[b]);
            long until = Math.min(edges[a + 1], other.edges[b + 1]);
            if (from < until) {
                both[size++] = from;
                both[size++] = until;
            }
            if (edges[a + 1] == until) {
                a += 2;
            } else {
                b += 2;
            }
        }
        return new WorkingTime(Arrays.copyOf(both, size));
    }

    public WorkingTime complement() {
        long[] padded = new long[edges.length + 2];
        padded[0] = Long.MIN_VALUE;
        System.arraycopy(edges, 0, padded, 1, edges.length);
        int last = padded.length - 1;
        padded[last] = Span.FOREVER;
        int from = padded[0] == padded[1] ? 2 : 0;
        int to = padded[last] == padded[last - 1] ? last - 1 : last + 1;
        return new WorkingTime(Arrays.copyOfRange(padded, from, Math.max(from, to)));
    }

    public boolean isAlways() {
        return edges.length == 2 && edges[0] == Long.MIN_VALUE && edges[1] == Span.FOREVER;
    }

    public boolean isOpen(long instant) {
        return next(instant) == instant;
    }

    /** The first working instant at or after {@code instant}, or {@link #NEVER}. */
    public long next(long instant) {
        int at = stretchEndingAfter(instant);
        return at < edges.length ? Math.max(instant, edges[at]) : NEVER;
    }

    /** When {@code work} seconds begun at {@code start} end, or {@link #NEVER}. */
    public long advance(long start, long work) {
        if (work == 0) {
            return start;
        }
        long left = work;
        for (int at = stretchEndingAfter(start); at < edges.length; at += 2) {
            long begin = Math.max(start, edges[at]);
            if (begin + left <= edges[at + 1]) {
                return begin + left;
            }
            left -= edges[at + 1] - begin;
        }
        return NEVER;
    }

    /** The working seconds from {@code from} to {@code until}. */
    public long between(long from, long until) {
        long sum = 0;
        for (int at = stretchEndingAfter(from); from < until && at < edges.length && edges[at] < until; at += 2) {
            sum += Math.min(until, edges[at + 1]) - Math.max(from, edges[at]);
        }
        return sum;
    }

    /** The stretches within a window, cut to it. */
    public List<Span> within(long from, long until) {
        List<Span> spans = new ArrayList<>();
        for (int at = stretchEndingAfter(from); from < until && at < edges.length && edges[at] < until; at += 2) {
            spans.add(new Span(Math.max(from, edges[at]), Math.min(until, edges[at + 1])));
        }
        return spans;
    }

    /** The edges of {@link #within}, in seconds after {@code from}. The window must fit an int. */
    public int[] offsets(long from, long until) {
        int first = stretchEndingAfter(from);
        int last = first;
        while (last < edges.length && edges[last] < until) {
            last += 2;
        }
        int[] offsets = new int[last - first];
        for (int at = first; at < last; at++) {
            offsets[at - first] = (int) (Math.max(from, Math.min(until, edges[at])) - from);
        }
        return offsets;
    }

    private int stretchEndingAfter(long instant) {
        int found = Arrays.binarySearch(edges, instant);
        return (found >= 0 ? found + 1 : -found - 1) & ~1;
    }
}
