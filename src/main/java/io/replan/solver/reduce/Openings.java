package io.replan.solver.reduce;

import io.replan.shop.Limits;
import io.replan.shop.WorkingTime;
import io.replan.solver.model.Timeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The working time of each machine at each site, as timelines. Equal working times share one. */
final class Openings {
    private static final int[] ALWAYS = {};

    private final Survey survey;
    private final int[] used;
    private final long[] ready;
    private final Divisor divisor;
    private final long horizon = Limits.CURRENT.horizonSeconds();
    private final Map<String, Integer> sites = new HashMap<>();
    private final Map<List<WorkingTime>, int[]> known = new HashMap<>();

    /** By site, then machine + 1: edges in seconds from the shop's clock. */
    private final List<int[][]> edges = new ArrayList<>();

    /** For the fleet's machines {@code used}, which are ready at these offsets; {@code divisor} is shown every edge. */
    Openings(Survey survey, int[] used, long[] ready, Divisor divisor) {
        this.survey = survey;
        this.used = used;
        this.ready = ready;
        this.divisor = divisor;
        add(WorkingTime.ALWAYS);
    }

    /** The number of an order's calendar; 0 for none. */
    int site(@Nullable String calendar) {
        return calendar == null ? 0 : sites.computeIfAbsent(calendar, id -> add(survey.times.calendar(id)));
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
            WorkingTime own = m < 0 ? WorkingTime.ALWAYS : survey.fleet.time(used[m]);
            int[] found = known.computeIfAbsent(List.of(own, site), unused -> measured(own.intersect(site)));
            int last = found.length - 1;
            boolean open = last > 0 && found[last] == horizon && found[last - 1] <= (m < 0 ? 0 : ready[m]);
            row[m + 1] = open ? ALWAYS : found;
        }
        edges.add(row);
        return edges.size() - 1;
    }

    private int[] measured(WorkingTime time) {
        int[] offsets = time.offsets(survey.shop.asOf(), survey.shop.asOf() + horizon);
        for (int offset : offsets) {
            if (offset < horizon) {
                divisor.see(offset);
            }
        }
        return offsets;
    }
}
