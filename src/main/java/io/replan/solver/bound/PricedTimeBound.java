package io.replan.solver.bound;

import io.replan.solver.internal.rules.Ovens;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Hold;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Lagrangian form of the time-indexed LP, for weighted tardiness or completion: machine time and resources get a
 * price at each point of a grid, and each order alone finds its cheapest way through. After Hoitomt, Luh and Pattipati,
 * "A practical approach to job-shop scheduling problems".
 *
 * <p>A task whose first grid point is {@code g} took its machine after point {@code g - 1}, so it is taken to end as if
 * it had done so just then. That makes the bound hold for times off the grid too. Links between orders, changeovers,
 * ovens' time, and an order's tasks beyond its first chain without overlap are left out.
 */
final class PricedTimeBound {
    private static final int MOST_POINTS = 600;
    private static final int LEAST_POINTS = 40;
    private static final int MOST_STEPS = 1500;
    private static final long MOST_CELLS = 1_500_000;

    /** The steps without a better bound after which the stride is halved. */
    private static final int PATIENCE = 12;

    /**
     * One way to run a task.
     *
     * @param lane its machine's place in {@code open}, or -1
     * @param ends by first grid point
     */
    private record Way(int lane, int[] ends) {}

    /** Machines of one pool with the same working time. */
    private record Lane(int pool, int ready, @Nullable Timeline time) {}

    private final Problem p;
    private final Chains chains;
    private final int points;
    private final int spacing;
    private final int[] poolOf;
    private final List<Lane> lanes = new ArrayList<>();
    private final List<boolean[]> open = new ArrayList<>();

    /** By order: its first batch's tasks. */
    private final int[][] routes;

    private final Way[][] ways;

    /** By pool of machines, then by resource; then by point. */
    private final double[][] price;

    private final double[][] capacity;
    private final double[][] excess;

    private PricedTimeBound(Problem problem, Chains chains, int points, int span) {
        p = problem;
        this.chains = chains;
        spacing = Math.max(1, (span + points - 1) / points);
        this.points = Math.min(points, span + 1);
        poolOf = pools(p);
        price = new double[p.machines + p.resources][];
        capacity = new double[price.length][];
        excess = new double[price.length][];
        int[] laneOf = IntStream.range(0, p.machines).map(this::addMachine).toArray();
        IntStream.range(0, p.resources).forEach(this::addResource);
        routes = routes(p, chains);
        ways = new Way[p.tasks][];
        Arrays.stream(routes).flatMapToInt(Arrays::stream).forEach(t -> ways[t] = ways(t, laneOf));
    }

    /** A bound, or 0 for a problem too large for a useful grid. {@code plan} sets the grid's span and the stride. */
    static double of(Problem p, Chains chains, int span, double target, Budget budget) {
        long choices =
                Arrays.stream(p.options).mapToLong(options -> options.length).sum();
        // A cell takes a few nanoseconds a step, and the prices need a hundred steps or more.
        long cells = Math.min(MOST_CELLS, budget.nanosLeft() / 400);
        int points = (int) Math.min(MOST_POINTS, cells / Math.max(1, choices));
        return points < LEAST_POINTS || span >= Problem.BEYOND / 2
                ? 0
                : new PricedTimeBound(p, chains, points, span).climb(target, budget);
    }

    private double climb(double target, Budget budget) {
        double[][] direction = Arrays.stream(price)
                .map(row -> row == null ? null : new double[points])
                .toArray(double[][]::new);
        int[] rows = IntStream.range(0, price.length)
                .filter(row -> price[row] != null)
                .toArray();
        double best = 0;
        double stride = 0.5;
        for (int step = 0, stalled = 0;
                step < MOST_STEPS && stride > 1e-3 && best < target && !budget.spent();
                step++) {
            double value = evaluate(rows);
            stalled = value > best ? 0 : stalled + 1;
            best = Math.max(best, value);
            if (stalled == PATIENCE) {
                stride /= 2;
                stalled = 0;
            }
            double norm = 0;
            for (int row : rows) {
                for (int g = 0; g < points; g++) {
                    // Averaging with earlier directions damps the zigzag of plain subgradients.
                    double along = 0.8 * direction[row][g] + 0.2 * excess[row][g];
                    direction[row][g] = along < 0 && price[row][g] == 0 ? 0 : along;
                    norm += direction[row][g] * direction[row][g];
                }
            }
            for (int row : rows) {
                for (int g = 0; g < points && norm > 0; g++) {
                    price[row][g] =
                            Math.max(0, price[row][g] + 0.1 * stride * (target - value) / norm * direction[row][g]);
                }
            }
        }
        return best;
    }

    private double evaluate(int[] rows) {
        double value = 0;
        for (int row : rows) {
            for (int g = 0; g < points; g++) {
                value -= price[row][g] * capacity[row][g];
                excess[row][g] = -capacity[row][g];
            }
        }
        double[][] laneSums = new double[lanes.size()][];
        Arrays.setAll(laneSums, lane -> sums(price[lanes.get(lane).pool()], open.get(lane)));
        double[][] resourceSums = new double[p.resources][];
        Arrays.setAll(resourceSums, r -> sums(price[p.machines + r], null));
        for (int o = 0; o < p.orders; o++) {
            value += routes[o].length == 0 ? lateness(o, 0) : cheapest(o, laneSums, resourceSums);
        }
        return value;
    }

    /** Dynamic programming backwards along the route; the point after the last stands for all later times, at no price. */
    private double cheapest(int order, double[][] laneSums, double[][] resourceSums) {
        int[] route = routes[order];
        int[][] chosen = new int[route.length][points + 1];
        double[] later = null;
        for (int step = route.length - 1; step >= 0; step--) {
            int t = route[step];
            double[] from = new double[points + 1];
            int first = point(chains.head[t]);
            double least = Double.MAX_VALUE;
            int choice = 0;
            for (int g = points; g >= first; g--) {
                for (int w = 0; w < ways[t].length; w++) {
                    Way way = ways[t][w];
                    int end = way.ends()[g];
                    int next = Math.max(g, point(end));
                    double cost = later == null
                            ? lateness(order, end)
                            : next < points
                                    ? later[next]
                                    : Math.max(later[next], lateness(order, (long) end + chains.ownTail[t]));
                    cost += way.lane() < 0 ? 0 : laneSums[way.lane()][next] - laneSums[way.lane()][g];
                    for (int k = 0; k < p.needs[t].length && isPriced(t); k++) {
                        cost += p.amounts[t][k] * (resourceSums[p.needs[t][k]][next] - resourceSums[p.needs[t][k]][g]);
                    }
                    if (cost <= least) {
                        least = cost;
                        choice = g * ways[t].length + w;
                    }
                }
                from[g] = least;
                chosen[step][g] = choice;
            }
            Arrays.fill(from, 0, first, least);
            Arrays.fill(chosen[step], 0, first, choice);
            later = from;
        }
        for (int step = 0, at = 0; step < route.length; step++) {
            int count = ways[route[step]].length;
            at = use(route[step], ways[route[step]][chosen[step][at] % count], chosen[step][at] / count);
        }
        return Objects.requireNonNull(later)[0];
    }

    private int use(int task, Way way, int first) {
        int next = Math.max(first, point(way.ends()[first]));
        for (int g = first; g < next; g++) {
            if (way.lane() >= 0 && open.get(way.lane())[g]) {
                excess[lanes.get(way.lane()).pool()][g]++;
            }
            for (int k = 0; k < p.needs[task].length && isPriced(task); k++) {
                excess[p.machines + p.needs[task][k]][g] += p.amounts[task][k];
            }
        }
        return next;
    }

    /** Needs are held only from the start of processing, which is known only where nothing can come between. */
    private boolean isPriced(int task) {
        return p.loading[task] == 0 && !p.traits.calendars() && !p.traits.pins();
    }

    private double lateness(int order, long end) {
        return (double) p.weight[order] * (double) Math.max(0, Math.max(end, chains.orderEnd[order]) - p.due[order]);
    }

    private int point(int time) {
        return Math.min(points, (time + spacing - 1) / spacing);
    }

    private double[] sums(double[] prices, boolean @Nullable [] counted) {
        double[] sums = new double[points + 1];
        for (int g = 0; g < points; g++) {
            sums[g + 1] = sums[g] + (counted == null || counted[g] ? prices[g] : 0);
        }
        return sums;
    }

    private Way[] ways(int task, int[] laneOf) {
        Ovens ovens = p.rules.ovens();
        Map<List<Integer>, Way> distinct = new LinkedHashMap<>();
        for (int k = 0; k < p.options[task].length; k++) {
            int m = p.options[task][k];
            int lane = m < 0 || (ovens != null && ovens.isOven(m)) ? -1 : laneOf[m];
            int length = chains.smallest(task, k);
            int earliest = Math.max(chains.head[task], m < 0 ? 0 : p.ready[m]);
            distinct.computeIfAbsent(
                    List.of(lane, lane < 0 ? m : 0, length),
                    unused -> new Way(
                            lane,
                            IntStream.rangeClosed(0, points)
                                    .map(g -> chains.end(task, m, Math.max(earliest, (g - 1) * spacing + 1), length))
                                    .toArray()));
        }
        return distinct.values().toArray(Way[]::new);
    }

    private int addMachine(int m) {
        Lane lane = new Lane(poolOf[m], p.ready[m], p.timeline(m));
        if (!lanes.contains(lane)) {
            boolean[] working = new boolean[points];
            Timeline time = lane.time();
            for (int g = 0; g < points; g++) {
                working[g] = g * spacing >= lane.ready() && (time == null || time.next(g * spacing) == g * spacing);
            }
            lanes.add(lane);
            open.add(working);
        }
        addRow(lane.pool());
        int place = lanes.indexOf(lane);
        for (int g = 0; g < points; g++) {
            capacity[lane.pool()][g] += open.get(place)[g] ? 1 : 0;
        }
        return place;
    }

    private void addResource(int r) {
        addRow(p.machines + r);
        Arrays.fill(capacity[p.machines + r], p.capacity[r]);
        for (Hold hold : p.holds) {
            for (int g = point(hold.from()); hold.resource() == r && g < point(hold.until()); g++) {
                capacity[p.machines + r][g] -= hold.amount();
            }
        }
    }

    private void addRow(int row) {
        if (price[row] == null) {
            price[row] = new double[points];
            capacity[row] = new double[points];
            excess[row] = new double[points];
        }
    }

    /** By machine: the first machine that can do the same tasks in the same times. Such machines share their prices. */
    private static int[] pools(Problem p) {
        long[] signature = new long[p.machines];
        for (int t = 0; t < p.tasks; t++) {
            for (int k = 0; k < p.options[t].length && p.options[t][k] >= 0; k++) {
                signature[p.options[t][k]] = (signature[p.options[t][k]] + t) * 0x9E3779B97F4A7C15L + p.durations[t][k];
            }
        }
        Map<Long, Integer> first = new HashMap<>();
        return IntStream.range(0, p.machines)
                .map(m -> first.computeIfAbsent(signature[m], unused -> m))
                .toArray();
    }

    private static int[][] routes(Problem p, Chains chains) {
        int[][] routes = new int[p.orders][0];
        for (int t = 0; t < p.tasks; t++) {
            if (routes[p.order[t]].length == 0) {
                int end = t + 1;
                while (end < p.tasks && p.order[end] == p.order[t] && chains.isInLine(end)) {
                    end++;
                }
                routes[p.order[t]] = IntStream.range(t, end).toArray();
            }
        }
        return routes;
    }
}
