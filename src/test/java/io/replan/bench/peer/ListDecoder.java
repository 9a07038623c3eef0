package io.replan.bench.peer;

import ai.timefold.solver.core.api.score.buildin.hardsoftlong.HardSoftLongScore;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.util.Arrays;
import java.util.List;

/** Turns a priority list into times: each task goes onto the machine that ends it first. */
final class ListDecoder {
    final PeerShop shop;
    final int[] start;
    final int[] end;

    /** Leans the choice towards the machine that spends least on a task. */
    int thrift;

    private final Problem p;
    private final int[] on;
    private final int[] setupStart;
    private final int[] setup;
    private final int[] ready;
    private final int[] lastList;
    private final int[] free;
    private final int[] lastFamily;
    private final int[] setters;
    private final int[] orderEnds;
    private long[] load = {};
    private int span;

    ListDecoder(PeerShop shop) {
        this.shop = shop;
        p = shop.p;
        on = new int[p.tasks];
        setupStart = new int[p.tasks];
        setup = new int[p.tasks];
        start = new int[p.tasks];
        end = new int[p.tasks];
        ready = new int[p.tasks];
        lastList = new int[p.tasks];
        free = new int[p.machines];
        lastFamily = new int[p.machines];
        setters = new int[p.crew];
        orderEnds = new int[p.orders];
    }

    HardSoftLongScore decode(List<Sequence.Item> items) {
        reset();
        // The part of the list that the last call shared needs no new choices.
        boolean same = true;
        for (int k = 0, size = items.size(); k < size; k++) {
            int t = items.get(k).task;
            if (shop.bare) {
                int m = shop.options[t][0];
                int order = p.order[t];
                start[t] = Math.max(Math.max(shop.release[t], orderEnds[order]), free[m]);
                free[m] = orderEnds[order] = start[t] + shop.options[t][1];
                span = Math.max(span, free[m]);
            } else {
                same &= lastList[k] == t;
                add(t, same);
                lastList[k] = t;
            }
        }
        long late = 0;
        long sum = 0;
        for (int o = 0; o < p.orders; o++) {
            late += p.weight[o] * Math.max(0, shop.moment(orderEnds[o]) - p.due[o]);
            sum += orderEnds[o];
        }
        return shop.makespan ? PeerShop.score(shop.moment(span), sum) : PeerShop.score(late, 0);
    }

    Plan plan(List<Sequence.Item> items) {
        reset();
        items.forEach(item -> add(item.task, false));
        return shop.plan(on, setupStart, setup, start);
    }

    void forgetLastList() {
        lastList[0] = -1;
    }

    void reset() {
        System.arraycopy(shop.release, 0, ready, 0, p.tasks);
        System.arraycopy(shop.ready, 0, free, 0, p.machines);
        Arrays.fill(lastFamily, shop.families);
        Arrays.fill(setters, 0);
        Arrays.fill(orderEnds, 0);
        Arrays.fill(load, 0, Math.min(span, load.length), shop.idle);
        span = 0;
    }

    /** Places a task, or on a flow line its whole batch. */
    void add(int task, boolean chosen) {
        int t = task;
        do {
            if (!chosen) {
                choose(t);
            }
            place(t);
        } while (shop.model == PeerShop.Model.BATCHES && p.after[t++].length > 0);
    }

    void choose(int t) {
        int best = Integer.MAX_VALUE;
        int[] options = shop.options[t];
        for (int k = 0; k < options.length && ready[t] + (1 + thrift) * options[k + 1] < best; k += 2) {
            int m = options[k];
            int work = options[k + 1];
            int change = p.loading[t];
            int begin = Math.max(change > 0 ? ready[t] : 0, m < 0 ? 0 : free[m]);
            change += m >= 0 && shop.families > 0 ? shop.changeover[m][lastFamily[m]][p.family[t]] : 0;
            begin = change > 0 && p.crew > 0 ? Math.max(begin, setters[0]) : begin;
            int at = Math.max(ready[t], begin + change);
            int rest = work + thrift * (work + change);
            at = shop.needs[t] != 0 && at + rest < best ? fit(at, work, shop.needs[t]) : at;
            if (at + rest < best) {
                best = at + rest;
                on[t] = m;
                setupStart[t] = change > 0 ? begin : at;
                setup[t] = change;
                start[t] = at;
                end[t] = at + work;
            }
        }
    }

    private int fit(int from, int work, long need) {
        int size = load.length;
        int most = Math.max(from, span) + work;
        if (most > size) {
            load = Arrays.copyOf(load, 2 * most);
            Arrays.fill(load, size, 2 * most, shop.idle);
        }
        int at = from;
        for (int tick = at + work - 1, clear = at; tick >= clear; tick--) {
            if (((load[tick] + need) & shop.guards) != 0) {
                clear = at + work;
                at = tick + 1;
                tick = at + work;
            }
        }
        return at;
    }

    private void place(int t) {
        int ends = end[t];
        if (on[t] >= 0) {
            free[on[t]] = ends;
            lastFamily[on[t]] = p.family[t];
        }
        if (setup[t] > 0 && p.crew > 0) {
            takeSetter(setupStart[t], setupStart[t] + setup[t]);
        }
        for (int tick = shop.needs[t] == 0 ? ends : start[t]; tick < ends; tick++) {
            load[tick] += shop.needs[t];
        }
        span = Math.max(span, ends);
        orderEnds[p.order[t]] = Math.max(orderEnds[p.order[t]], ends);
        for (int later : p.after[t]) {
            ready[later] = Math.max(ready[later], ends);
        }
    }

    /** Setters stay sorted by when they come free; the latest that is in time is taken. */
    private void takeSetter(int from, int until) {
        int k = p.crew - 1;
        while (setters[k] > from) {
            k--;
        }
        for (; k + 1 < p.crew && setters[k + 1] < until; k++) {
            setters[k] = setters[k + 1];
        }
        setters[k] = until;
    }
}
