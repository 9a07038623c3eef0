package io.replan.solver.reduce;

import io.replan.shop.Limits;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.WorkingTime;
import io.replan.solver.model.Timeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The working time of each machine at each site, as timelines. Equal working times share one. */
final class MachineCalendars {
    private static final int[] ALWAYS = {};

    private final TaskClassifier work;
    private final int[] used;
    private final long[] ready;
    private final Divisor divisor;
    private final long horizon = Limits.CURRENT.horizonSeconds();
    private final Map<List<String>, Integer> sites = new HashMap<>();
    private final Map<List<WorkingTime>, int[]> known = new HashMap<>();

    /** By site, then machine + 1: edges in seconds from the shop's clock. */
    private final List<int[][]> edges = new ArrayList<>();

    /** For the fleet's machines {@code used}, which are ready at these offsets; {@code divisor} is shown every edge. */
    MachineCalendars(TaskClassifier work, int[] used, long[] ready, Divisor divisor) {
        this.work = work;
        this.used = used;
        this.ready = ready;
        this.divisor = divisor;
        add(WorkingTime.ALWAYS);
    }

    /** The calendars that a task has besides its machine's. */
    static List<String> siteOf(Order order, Operation operation) {
        return order.calendar() == null && operation.calendar() == null
                ? List.of()
                : Stream.of(order.calendar(), operation.calendar())
                        .filter(Objects::nonNull)
                        .distinct()
                        .sorted()
                        .toList();
    }

    /** The number of a task's own calendars; 0 for none. */
    int site(Order order, Operation operation) {
        List<String> site = siteOf(order, operation);
        return site.isEmpty() ? 0 : sites.computeIfAbsent(site, unused -> add(work.times.of(null, order, operation)));
    }

    @Nullable
    Timeline[][] timelines(int tick) {
        IdentityHashMap<int[], Timeline> shared = new IdentityHashMap<>();
        @Nullable Timeline[][] timelines = new Timeline[edges.size()][used.length + 1];
        for (int site = 0; site < timelines.length; site++) {
            for (int m = 0; m <= used.length; m++) {
                int[] seconds = edges.get(site)[m];
                if (seconds != ALWAYS) {
                    timelines[site][m] = shared.computeIfAbsent(
                            seconds,
                            unused -> new Timeline(
                                    Arrays.stream(seconds).map(at -> at / tick).toArray()));
                }
            }
        }
        return timelines;
    }

    private int add(WorkingTime site) {
        int[][] row = new int[used.length + 1][];
        for (int m = -1; m < used.length; m++) {
            WorkingTime own = m < 0 ? WorkingTime.ALWAYS : work.fleet.time(used[m]);
            int[] found = known.computeIfAbsent(List.of(own, site), unused -> measured(own.intersect(site)));
            int last = found.length - 1;
            boolean open = last > 0 && found[last] == horizon && found[last - 1] <= (m < 0 ? 0 : ready[m]);
            row[m + 1] = open ? ALWAYS : found;
        }
        edges.add(row);
        return edges.size() - 1;
    }

    private int[] measured(WorkingTime time) {
        int[] offsets = time.offsets(work.shop.asOf(), work.shop.asOf() + horizon);
        for (int offset : offsets) {
            if (offset < horizon) {
                divisor.see(offset);
            }
        }
        return offsets;
    }

    /** Whether any working time has a gap after its machine is ready. */
    boolean hasGaps() {
        return edges.stream().flatMap(Arrays::stream).anyMatch(seconds -> seconds != ALWAYS);
    }
}
