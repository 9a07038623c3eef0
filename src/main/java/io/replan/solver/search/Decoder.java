package io.replan.solver.search;

import io.replan.solver.model.Hold;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import io.replan.solver.model.Timetable;
import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * Times tasks exactly as {@link Timetable} does, but can start again from any place in the list that was last kept.
 *
 * <p>Arrays by task have one more entry for each machine, its head, which stands for the work before the list, and a
 * last one for {@link #nobody}.
 */
final class Decoder {
    final int nobody;

    /** By task, as last placed. {@link #end} alone is read for tasks that a trial has not placed. */
    final int[] end;

    final int[] start;
    final int[] setupSpan;
    final int[] previous;

    /** By task: the task whose end decided its start, or {@link #nobody}. */
    final int[] cause;

    /** By task, as last placed: how much later it ends than in the kept list, in its working time. */
    final int[] shift;

    final int[] keptEnd;

    private final Problem p;
    private final int[] family;
    private final Ledger[] ledgers;
    private final boolean calendars;
    private final boolean changeovers;
    private final boolean crew;
    private final boolean shares;

    /** By machine + 1, the last task; then by ledger, its size. One row for each place in the kept list. */
    private final int[] states;

    private final int row;
    private final int[] last;

    /** By machine + 1: the stretch of working time that was last used, and whose it is. */
    private final @Nullable Timeline[] cached;

    private final int[] opens;
    private final int[] closes;

    Decoder(Problem problem) {
        p = problem;
        nobody = p.tasks + p.machines;
        end = new int[nobody + 1];
        System.arraycopy(p.ready, 0, end, p.tasks, p.machines);
        keptEnd = end.clone();
        family = Arrays.copyOf(p.family, nobody + 1);
        System.arraycopy(p.startFamily, 0, family, p.tasks, p.machines);
        shift = new int[nobody + 1];
        start = new int[p.tasks];
        setupSpan = new int[p.tasks];
        previous = new int[p.tasks];
        cause = new int[p.tasks];
        calendars = p.traits.calendars();
        changeovers = p.traits.changeovers();
        crew = p.traits.crew();
        shares = crew || p.traits.resources();
        ledgers = shares ? ledgers(p, nobody) : new Ledger[0];
        last = new int[p.machines + 1];
        row = last.length + ledgers.length;
        states = new int[(p.tasks + 1) * row];
        for (int m = -1; m < p.machines; m++) {
            states[m + 1] = m < 0 ? nobody : p.tasks + m;
        }
        for (int r = 0; r < ledgers.length; r++) {
            states[last.length + r] = ledgers[r].size();
        }
        cached = new Timeline[last.length];
        opens = new int[last.length];
        closes = new int[last.length];
    }

    private static Ledger[] ledgers(Problem p, int nobody) {
        int[] entries = new int[p.resources + 1];
        entries[p.resources] = p.tasks;
        p.holds.forEach(hold -> entries[hold.resource()]++);
        for (int[] needs : p.needs) {
            for (int resource : needs) {
                entries[resource]++;
            }
        }
        Ledger[] ledgers = new Ledger[p.resources + 1];
        Arrays.setAll(ledgers, r -> new Ledger(r < p.resources ? p.capacity[r] : p.crew, entries[r]));
        p.holds.stream()
                .sorted(Comparator.comparingInt(Hold::until))
                .forEach(hold -> ledgers[hold.resource()].book(hold.from(), hold.until(), hold.amount(), nobody));
        Arrays.stream(ledgers).forEach(Ledger::keep);
        return ledgers;
    }

    /** The last task before a place in the kept list that is on a machine, or else that machine's head. */
    int lastBefore(int place, int machine) {
        return states[place * row + machine + 1];
    }

    /** The last task that the trial has on a machine, or else that machine's head. */
    int last(int machine) {
        return last[machine + 1];
    }

    /** When working time and resources would let a task start next, from a moment on. */
    int earliestStart(int task, int on, int moment, int work) {
        return work > 0 && p.needs[task].length > 0
                ? fitWork(task, calendars ? p.timeline(task, on) : null, on, moment, work)
                : moment;
    }

    /** The changeover to a task from another, or from a machine's head. */
    int changeover(int machine, int from, int to) {
        return changeovers ? p.changeover(machine, family[from], family[to]) : 0;
    }

    /** Begins a trial that has the kept list's first tasks. */
    void rewind(int place) {
        System.arraycopy(states, place * row, last, 0, last.length);
        for (int r = 0; r < ledgers.length; r++) {
            ledgers[r].rewind(states[place * row + last.length + r]);
        }
    }

    /** Keeps a trial that was placed from {@code from} to the end. */
    void keep(int[] list, int[] machine, int from) {
        for (int at = from; at < p.tasks; at++) {
            int task = list[at];
            keptEnd[task] = end[task];
            shift[task] = 0;
            int state = (at + 1) * row;
            System.arraycopy(states, state - row, states, state, row);
            if (machine[task] >= 0) {
                states[state + machine[task] + 1] = task;
            }
            if (shares) {
                states[state + row - 1] += crew && setupSpan[task] > 0 ? 1 : 0;
                for (int resource : p.needs[task]) {
                    states[state + last.length + resource]++;
                }
            }
        }
        for (Ledger ledger : ledgers) {
            ledger.keep();
        }
    }

    /** Forgets where a trial put a task. */
    void forget(int task) {
        end[task] = keptEnd[task];
        shift[task] = 0;
    }

    void place(int task, int on, int work) {
        int arrival = p.release[task];
        int sender = nobody;
        for (int earlier : p.before[task]) {
            sender = end[earlier] >= arrival ? earlier : sender;
            arrival = Math.max(arrival, end[earlier]);
        }
        int before = last[on + 1];
        int from = end[before];
        int setup = p.loading[task];
        int holder = before;
        if (setup > 0 && arrival > from) {
            from = arrival;
            holder = sender;
        }
        if (on >= 0) {
            last[on + 1] = task;
            setup = Math.min(Problem.BEYOND, setup + changeover(on, before, task));
        }
        previous[task] = before;
        Timeline time = calendars ? p.timeline(task, on) : null;
        int setupStart = from;
        if (setup > 0) {
            setupStart = fitSetup(time, on, from, setup);
            from = advance(time, on, setupStart, setup);
        }
        setupSpan[task] = from - setupStart;
        int begin = Math.max(Math.max(from, arrival), p.pinnedStart[task]);
        cause[task] = begin == from ? holder : begin == arrival ? sender : nobody;
        if (work > 0 && (time != null || p.needs[task].length > 0)) {
            begin = fitWork(task, time, on, begin, work);
        }
        int finish = advance(time, on, begin, work);
        start[task] = begin;
        end[task] = finish;
        shift[task] = time == null ? finish - keptEnd[task] : workedBetween(time, on, keptEnd[task], finish);
        if (shares) {
            book(task, setupStart, from);
        }
    }

    private void book(int task, int setupStart, int setupEnd) {
        boolean fits = end[task] < Problem.BEYOND;
        if (crew && setupEnd > setupStart) {
            ledgers[p.resources].book(setupStart, fits ? setupEnd : 0, 1, task);
        }
        int[] needs = p.needs[task];
        for (int k = 0; k < needs.length; k++) {
            ledgers[needs[k]].book(start[task], fits ? end[task] : 0, p.amounts[task][k], task);
        }
    }

    private int fitSetup(@Nullable Timeline time, int on, int earliest, int work) {
        int begin = earliest;
        for (int at = earliest; at >= 0; ) {
            begin = next(time, on, at);
            at = crew ? ledgers[p.resources].clashEnd(begin, advance(time, on, begin, work), 1) : -1;
        }
        return begin;
    }

    private int fitWork(int task, @Nullable Timeline time, int on, int earliest, int work) {
        int[] needs = p.needs[task];
        int begin = earliest;
        for (int at = earliest; at >= 0; ) {
            begin = time != null && p.unbroken[task] ? time.nextUnbroken(at, work) : next(time, on, at);
            at = -1;
            for (int k = 0; k < needs.length && at < 0; k++) {
                int finish = advance(time, on, begin, work);
                at = finish < Problem.BEYOND ? ledgers[needs[k]].clashEnd(begin, finish, p.amounts[task][k]) : -1;
                cause[task] = at < 0 ? cause[task] : ledgers[needs[k]].blocker();
            }
        }
        return begin;
    }

    private int next(@Nullable Timeline time, int on, int moment) {
        if (time == null || isCached(time, on, moment, moment + 1)) {
            return moment;
        }
        int stretch = time.stretchAt(moment);
        if (stretch == time.stretches()) {
            return Problem.BEYOND;
        }
        cached[on + 1] = time;
        opens[on + 1] = time.opens(stretch);
        closes[on + 1] = time.closes(stretch);
        return Math.max(moment, opens[on + 1]);
    }

    private int advance(@Nullable Timeline time, int on, int from, int work) {
        return time == null || isCached(time, on, from, from + work)
                ? Math.min(Problem.BEYOND, from + work)
                : time.advance(from, work);
    }

    private int workedBetween(Timeline time, int on, int from, int until) {
        return from == until || isCached(time, on, Math.min(from, until), Math.max(from, until))
                ? until - from
                : time.workedBy(until) - time.workedBy(from);
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean isCached(Timeline time, int on, int from, int until) {
        return cached[on + 1] == time && from >= opens[on + 1] && until <= closes[on + 1];
    }
}
