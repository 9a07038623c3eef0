package io.replan.solver.internal.engine;

import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import java.util.Arrays;

/**
 * What each machine's time is worth, and so when each task had best be done. Machine time has a price in each cell of a
 * time grid; every order alone finds its cheapest way through, and prices rise where too many want the same time. This is
 * Lagrangian relaxation after Hoitomt, Luh and Pattipati, "A practical approach to job-shop scheduling problems", used as
 * a guide and not as a bound. Times are in cells of the {@link WorkClock}. For one thread.
 */
final class CapacityPrices {
    private static final int CELLS = 48;
    private static final int ROW = CELLS + 1;

    /** The grid reaches this far beyond the first plan. */
    private static final double OVERHANG = 1.05;

    /** The first prices, as a share of those at which a delay of the whole shop would cost what it does. */
    private static final double OPENING = 0.75;

    /** The first stride, as a share of the dearest price. */
    private static final double STRIDE = 0.2;

    /** How much of one cell's excess spreads to the next, at first. It has halved after so many steps. */
    private static final double SPREAD = 0.85;

    private static final double SPREAD_STEPS = 100;

    /** No excess counts as more than so many times a machine's capacity. */
    private static final float MOST_EXCESS = 3;

    /** The ticks in a cell. */
    final float width;

    /** By task: when it had best begin. */
    final float[] target;

    /** By machine, then by cell. */
    final float[][] price;

    /** By cell: the mean price at which the first plan's orders would just be indifferent to a delay of the shop. */
    final float[] level = new float[CELLS];

    private final Routing routing;
    private final Problem p;
    private final float[][] capacity;
    private final float[][] excess;

    /** By centre, then by cell: the running sum of its machines' mean price, and the time that orders want there. */
    private final float[][] priceSum;

    private final float[][] demand;

    /** By task and cell: the least cost of it and all after it, if it begins just then, or then or later. */
    private final float[] startingAt;

    private final float[] startingFrom;

    /** By order and cell: its cost if it ends then. */
    private final float[] ending;

    private final float[] release;
    private final float[] scratch = new float[ROW];
    private float setup;
    private float queueing;
    private int steps;

    CapacityPrices(Routing routing, Cost cost, Plan plan) {
        this.routing = routing;
        p = routing.p;
        width = (float) Math.max(1, routing.clock.work(routing.span) * OVERHANG / CELLS);
        target = new float[p.tasks];
        price = new float[p.machines][CELLS];
        capacity = new float[p.machines][CELLS];
        excess = new float[p.machines][CELLS];
        priceSum = new float[routing.centres.length][ROW];
        demand = new float[routing.centres.length][CELLS];
        startingAt = new float[p.tasks * ROW];
        startingFrom = new float[p.tasks * ROW];
        ending = new float[p.orders * ROW];
        release = new float[p.tasks];
        for (int t = 0; t < p.tasks; t++) {
            release[t] = routing.clock.work(p.release[t]) / width;
        }
        measureCapacity();
        tabulateEndings(cost, plan);
        for (float[] row : price) {
            for (int k = 0; k < CELLS; k++) {
                row[k] = (float) OPENING * level[k];
            }
        }
    }

    /** Sets what each task is expected to spend on its setup and in queues, in ticks. */
    void expect(double setupTicks, double queueTicks) {
        setup = (float) setupTicks / width;
        queueing = (float) queueTicks / width;
    }

    /** The cell of a time, with its fraction. */
    float cell(int time) {
        return Math.min(CELLS - 0.01f, time / width);
    }

    /** How much more it costs to begin a task now than from a later time on; negative where it is pressing. */
    float haste(int task, float now, float later) {
        return at(startingAt, task * ROW, now) - at(startingFrom, task * ROW, later);
    }

    /** Moves the prices towards those at which demand meets capacity. {@link #respond} comes before and after it. */
    void adjust() {
        for (int m = 0; m < p.machines; m++) {
            for (int k = 0; k < CELLS; k++) {
                excess[m][k] = -capacity[m][k];
            }
        }
        for (int c = 0; c < demand.length; c++) {
            shareOut(c);
        }
        steps++;
        float stride = (float) (STRIDE * level[0] / Math.sqrt(steps));
        float spread = (float) (SPREAD / (1 + steps / SPREAD_STEPS));
        for (int m = 0; m < p.machines; m++) {
            float smooth = 0;
            for (int k = 0; k < CELLS; k++) {
                float over = excess[m][k] < 0 && price[m][k] == 0 ? 0 : Math.min(excess[m][k], MOST_EXCESS);
                smooth = spread * smooth + (1 - spread) * over;
                scratch[k] = smooth;
            }
            for (int k = CELLS - 1; k >= 0; k--) {
                smooth = spread * smooth + (1 - spread) * scratch[k];
                price[m][k] = Math.max(0, price[m][k] + stride * smooth);
            }
        }
    }

    /** Lets every order find its cheapest way at the present prices. */
    void respond() {
        for (int c = 0; c < demand.length; c++) {
            int[] machines = routing.centres[c];
            Arrays.fill(demand[c], 0);
            for (int k = 0; k < CELLS && machines[0] >= 0; k++) {
                float sum = 0;
                for (int m : machines) {
                    sum += price[m][k];
                }
                priceSum[c][k + 1] = priceSum[c][k] + sum / machines.length;
            }
        }
        for (int t = p.tasks - 1; t >= 0; t--) {
            tabulate(t);
        }
        for (int t = 0; t < p.tasks; t++) {
            book(t);
        }
    }

    private void shareOut(int centre) {
        int[] machines = routing.centres[centre];
        for (int k = 0; k < CELLS && machines[0] >= 0; k++) {
            float open = 0;
            for (int m : machines) {
                open += capacity[m][k] + 0.01f;
            }
            for (int m : machines) {
                excess[m][k] += demand[centre][k] * (capacity[m][k] + 0.01f) / open;
            }
        }
    }

    private float length(int task) {
        return routing.shortest[task] / width + (p.options[task][0] < 0 ? 0 : setup);
    }

    /** Dynamic programming, backwards along the route. */
    private void tabulate(int task) {
        int[] after = p.after[task];
        boolean chain = after.length == 1 && routing.next[task] >= 0 && p.before[after[0]].length == 1;
        float[] later = chain ? startingFrom : blendFollowers(task);
        int row = chain ? after[0] * ROW : 0;
        float[] sums = priceSum[routing.centre[task]];
        float length = Math.min(CELLS, length(task));
        float reach = length + (routing.next[task] < 0 ? 0 : queueing);
        int whole = (int) length;
        int wholeReach = (int) reach;
        float part = length - whole;
        float partReach = reach - wholeReach;
        float least = Float.MAX_VALUE;
        for (int k = CELLS; k >= 0; k--) {
            int end = k + whole;
            int next = row + k + wholeReach;
            float value = k + wholeReach < CELLS
                    ? sums[end]
                            + part * (sums[end + 1] - sums[end])
                            + later[next]
                            + partReach * (later[next + 1] - later[next])
                    : at(sums, 0, Math.min(CELLS, k + length)) + at(later, row, k + reach);
            value -= sums[k];
            least = value < least ? value : least;
            startingAt[task * ROW + k] = value;
            startingFrom[task * ROW + k] = least;
        }
    }

    /** Where several tasks lead to one, each bears an equal share of it. */
    private float[] blendFollowers(int task) {
        int order = p.order[task];
        float share = routing.next[task] < 0 ? 1f / routing.lastTasks[order].length : 0;
        for (int k = 0; k < ROW; k++) {
            scratch[k] = share * ending[order * ROW + k];
        }
        for (int later : p.after[task]) {
            for (int k = 0; k < ROW; k++) {
                scratch[k] += startingFrom[later * ROW + k] / p.before[later].length;
            }
        }
        return scratch;
    }

    private void book(int task) {
        float begin = release[task];
        for (int earlier : p.before[task]) {
            begin = Math.max(begin, target[earlier] + length(earlier) + queueing);
        }
        if (begin < CELLS) {
            int k = (int) begin + 1;
            float least = startingFrom[task * ROW + k];
            if (least < at(startingAt, task * ROW, begin)) {
                while (startingAt[task * ROW + k] > least) {
                    k++;
                }
                begin = k;
            }
            float end = begin + length(task);
            float[] wanted = demand[routing.centre[task]];
            for (k = (int) begin; k < CELLS && k < end; k++) {
                wanted[k] += (end < k + 1 ? end : k + 1) - (begin > k ? begin : k);
            }
        }
        target[task] = begin;
    }

    private void measureCapacity() {
        for (int k = 0; k < CELLS; k++) {
            int from = routing.clock.moment((int) (k * width));
            int until = routing.clock.moment((int) ((k + 1) * width));
            for (int m = 0; m < p.machines; m++) {
                Timeline time = p.timeline(m);
                int opens = Math.max(p.ready[m], from);
                int closes = Math.max(p.ready[m], until);
                capacity[m][k] = (time == null ? closes - opens : time.workedBy(closes) - time.workedBy(opens)) / width;
            }
        }
    }

    /** An order cannot be timed to the minute, so its cost is the mean of a little earlier and a little later. */
    private void tabulateEndings(Cost cost, Plan plan) {
        int doubt = (int) (routing.typicalWork / 2);
        for (int k = 0; k < ROW; k++) {
            int early = routing.clock.moment((int) (k * width) - doubt);
            int late = routing.clock.moment((int) (k * width) + doubt);
            // Where only the last end counts, any order may be the last, and the later it ends the likelier that is.
            float pressure = (float) (Math.pow((double) k / CELLS, 6) * CELLS * width);
            for (int o = 0; o < p.orders; o++) {
                ending[o * ROW + k] = routing.hasDeadline()
                        ? (float) cost.weight(o) * pressure
                        : (float) (cost.ofOrder(o, early) + cost.ofOrder(o, late)) / 2;
            }
        }
        for (int o = 0; o < p.orders; o++) {
            int k = (int) cell(routing.clock.work(routing.orderEnd(o, plan.end)));
            int from = Math.max(0, k - 3);
            int until = Math.min(CELLS, k + 3);
            level[k] += (ending[o * ROW + until] - ending[o * ROW + from]) / (until - from) / Math.max(1, p.machines);
        }
        for (int k = CELLS - 2; k >= 0; k--) {
            level[k] += level[k + 1];
        }
    }

    /** A row's value between its cells, or beyond its last. */
    private static float at(float[] table, int row, float cell) {
        int k = Math.min((int) cell, CELLS - 1);
        return table[row + k] + (cell - k) * (table[row + k + 1] - table[row + k]);
    }
}
