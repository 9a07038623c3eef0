package io.replan.solver.internal.timing;

import io.replan.solver.internal.rules.Feature;
import io.replan.solver.internal.rules.Lags;
import io.replan.solver.internal.rules.Ovens;
import io.replan.solver.internal.rules.Prices;
import io.replan.solver.internal.rules.Stocks;
import io.replan.solver.internal.rules.Team;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.util.Arrays;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Times a list of tasks under plant rules. Each task goes behind the last one on its machine, as early as the {@link Fitter}
 * finds room, or into the load before it. The {@link Pusher} then keeps what reaches back in time. Once all are placed,
 * {@link #finish} shifts work later where that costs less. Any number of tasks can be taken out again. For one thread.
 */
public final class PlantTimetable {
    /** A missed pin or task limit outweighs so many ticks of missed maximum waits, since a wait gives way to a pin. */
    private static final int PIN_OVER_WAIT = 1024;

    private static final int NONE = Placements.NONE;

    /** Read when a task is placed. */
    public final Choices choices;

    private final Problem p;
    private final Placements placed;
    private final Fitter fitter;
    private final Pusher pusher;
    private final RightShift shifter;
    private final @Nullable Loader loader;
    private final @Nullable Lags lags;

    private final int[] list;
    private final Team[] team;

    /** By place in the list: the trail before that task was placed. */
    private final int[] marks;

    /** By machine. */
    private final int[] last;

    private final int[] taken;

    /** By order, once finished. */
    private final int[] orderStart;

    private final int[] orderEnd;

    private int count;
    private boolean finished;
    private long violation;
    private long cost;
    private Slot tried = Slot.NEVER;
    private boolean triedJoins;

    public PlantTimetable(Problem problem) {
        p = problem;
        choices = Choices.of(p);
        lags = p.rules.lags();
        list = new int[p.tasks];
        placed = new Placements(p);
        fitter = new Fitter(placed);
        pusher = new Pusher(placed, fitter, list);
        shifter = new RightShift(placed, fitter);
        Ovens ovens = p.rules.ovens();
        loader = ovens == null ? null : new Loader(placed, fitter, pusher, ovens);
        team = new Team[p.tasks];
        marks = new int[p.tasks + 1];
        last = new int[p.machines];
        Arrays.fill(last, NONE);
        taken = new int[p.machines];
        orderStart = new int[p.orders];
        orderEnd = new int[p.orders];
    }

    /** When a task's work and its materials arrive, if those ever do. All that it waits for must be placed. */
    public int arrival(int task) {
        int arrival = fitter.arrival(task);
        int supplied = stockFrom(task, arrival);
        return supplied < Problem.BEYOND ? supplied : arrival;
    }

    /** A material of which the receipts, and the work placed so far, will never leave enough for a task; or -1. */
    public int lackingMaterial(int task) {
        StockLevels stock = placed.stock;
        for (int k = 0; stock != null && k < stock.takes(task).length; k++) {
            Stocks.Amount take = stock.takes(task)[k];
            if (stock.spareFrom(take.material(), take.amount(), Problem.BEYOND - 1) >= Problem.BEYOND) {
                return take.material();
            }
        }
        return -1;
    }

    private int stockFrom(int task, int earliest) {
        StockLevels stock = placed.stock;
        int from = earliest;
        for (int k = 0; stock != null && k < stock.takes(task).length; k++) {
            Stocks.Amount take = stock.takes(task)[k];
            from = stock.spareFrom(take.material(), take.amount(), from);
        }
        return from;
    }

    /** The slot that a task would have if it were placed next, before anything is pushed. */
    public Slot attempt(int task, int machine, int setupFrom, int startFrom) {
        link(task, machine);
        Loader.Joined joined = time(task, setupFrom, startFrom);
        unlink(task);
        triedJoins = joined != null;
        return joined == null ? tried : joined.slot();
    }

    /** Whether the last task that was tried or placed joins a load. */
    public boolean triedJoins() {
        return triedJoins;
    }

    /** Places a task next, on this machine. Its setup and its processing begin no earlier than given. */
    public Slot place(int task, int machine, int setupFrom, int startFrom) {
        link(task, machine);
        marks[count] = placed.mark();
        Loader.Joined joined = time(task, setupFrom, startFrom);
        placed.position[task] = count;
        list[count++] = task;
        pusher.excused[task] = false;
        triedJoins = joined != null && join(task, joined);
        if (!triedJoins) {
            team[task] = tried.team();
            placed.put(task, tried);
            keepMaxWait(task);
        }
        return placed.slot[task];
    }

    /** Leaves the task's slot in a load of its own in {@link #tried}. */
    private Loader.@Nullable Joined time(int task, int setupFrom, int startFrom) {
        int machine = placed.machine[task];
        int from = Math.max(startFrom, choices.holdBack()[task]);
        Ovens ovens = p.rules.ovens();
        if (ovens != null && ovens.isOven(machine) && ovens.space()[task] > ovens.capacity()[machine]) {
            tried = Slot.NEVER;
            return null;
        }
        fitter.take(task, setupFrom, from, 0);
        Team[] teams = fitter.teams(task, machine);
        int chosen = choices.team()[task];
        tried = chosen >= 0 && chosen < teams.length ? fitter.fit(teams[chosen], Problem.BEYOND) : fitter.best(teams);
        return loader == null ? null : loader.offer(task, choices.load()[task], tried, from);
    }

    private boolean join(int task, Loader.Joined joined) {
        int load = placed.leader[placed.previous[task]];
        int oldEnd = placed.end[load];
        placed.lift(load);
        placed.leader[task] = load;
        placed.move(load, joined.slot());
        team[task] = joined.team();
        if (pusher.settle(load, oldEnd)) {
            return true;
        }
        placed.undo(marks[count - 1]);
        placed.takeOut(task);
        return false;
    }

    private void keepMaxWait(int task) {
        if (lags == null
                || !placed.slot[task].fits()
                || lags.missedWait(p, task, placed.slot[task].start(), placed.end) == 0) {
            return;
        }
        if (!pusher.settle(task, placed.end[task])) {
            placed.undo(marks[count - 1]);
            pusher.excused[task] = true;
            shifter.closeUp(lags, task);
        }
    }

    /** Takes out all but the first tasks. */
    public void rewind(int keep) {
        reopen();
        while (count > keep) {
            int task = list[--count];
            placed.undo(marks[count]);
            placed.takeOut(task);
            placed.position[task] = NONE;
            unlink(task);
        }
    }

    private void reopen() {
        if (finished) {
            placed.undo(marks[count]);
            finished = false;
        }
    }

    private void link(int task, int machine) {
        placed.machine[task] = machine;
        placed.leader[task] = task;
        placed.previous[task] = machine < 0 ? NONE : last[machine];
        placed.next[task] = NONE;
        if (machine >= 0) {
            if (last[machine] != NONE) {
                placed.next[last[machine]] = task;
            }
            last[machine] = task;
            taken[machine]++;
        }
    }

    private void unlink(int task) {
        int machine = placed.machine[task];
        if (machine >= 0) {
            last[machine] = placed.previous[task];
            if (last[machine] != NONE) {
                placed.next[last[machine]] = NONE;
            }
            taken[machine]--;
        }
    }

    public int size() {
        return count;
    }

    public Slot slot(int task) {
        return placed.slot[task];
    }

    /** The first task of a placed task's load. */
    public int leader(int task) {
        return placed.leader[task];
    }

    /** Whether the task just placed fits, and keeps its maximum wait. */
    public boolean isSound(int task) {
        Slot slot = placed.slot[task];
        return slot.fits() && (lags == null || lags.missedWait(p, task, slot.start(), placed.end) == 0);
    }

    /** The cost of all placed tasks without earliness and flow, which only {@link #finish} can lower. */
    public long regularCost() {
        reopen();
        addUp();
        Prices prices = p.rules.prices();
        return prices == null ? cost : cost - prices.ofIdling(p, orderStart, orderEnd);
    }

    /** Shifts work later where idling pays, and adds the plan up. Every task must be placed. */
    public void finish() {
        if (count != p.tasks) {
            throw new IllegalStateException(count + " of " + p.tasks + " tasks are placed");
        }
        reopen();
        marks[count] = placed.mark();
        finished = true;
        addUp();
        Prices prices = p.rules.prices();
        if (prices == null || !p.rules.has(Feature.IDLING) || violation >= Plan.UNPLACED) {
            return;
        }
        boolean risky = shift(prices, true);
        if (risky) {
            long bold = cost;
            shiftAgain(prices, false);
            if (bold < cost) {
                shiftAgain(prices, true);
            }
        }
    }

    private void shiftAgain(Prices prices, boolean bold) {
        placed.undo(marks[count]);
        addUp();
        shift(prices, bold);
    }

    /**
     * An early order may slip to its due date where earliness costs more than ending later does. Returns whether some
     * slip pays only if the order's start, or the last end, follows it; such orders slip only if {@code bold}.
     */
    private boolean shift(Prices prices, boolean bold) {
        boolean risky = false;
        int makespan = Arrays.stream(orderEnd).max().orElse(0);
        for (int o = 0; o < p.orders; o++) {
            long gain = prices.earliness()[o] - prices.completion()[o];
            int due = Math.min(p.due[o], p.rules.horizon());
            shifter.endBy[o] = orderEnd[o];
            if (gain > 0 && due > orderEnd[o]) {
                boolean sure = gain > prices.flow()[o] && (prices.makespan() == 0 || due <= makespan);
                risky |= !sure;
                int safe = gain > prices.flow()[o] ? Math.min(due, Math.max(makespan, orderEnd[o])) : orderEnd[o];
                shifter.endBy[o] = sure || bold ? due : safe;
            }
        }
        for (int at = count - 1; at >= 0; at--) {
            int task = list[at];
            if (placed.leader[task] == task || placed.mate(task) == NONE) {
                shifter.shift(placed.leader[task]);
            }
        }
        addUp();
        return risky;
    }

    private void addUp() {
        Prices prices = p.rules.prices();
        System.arraycopy(p.settledEnd, 0, orderEnd, 0, p.orders);
        Arrays.fill(orderStart, Problem.BEYOND);
        long missed = 0;
        violation = 0;
        cost = 0;
        for (int t = 0; t < p.tasks; t++) {
            Slot slot = placed.slot[t];
            orderEnd[p.order[t]] = Math.max(orderEnd[p.order[t]], slot.end());
            orderStart[p.order[t]] = Math.min(orderStart[p.order[t]], slot.start());
            if (slot.end() > p.rules.horizon()) {
                violation += Plan.UNPLACED;
                continue;
            }
            missed += p.pinnedStart[t] == Problem.UNPINNED ? 0 : slot.start() - p.pinnedStart[t];
            violation += lags == null ? 0 : lags.missedWait(p, t, slot.start(), placed.end);
            cost += prices == null || placed.leader[t] != t
                    ? 0
                    : prices.ofWork(
                            placed.machine[t], slot.setupWork(), slot.work().work());
        }
        for (int m = 0; m < p.machines; m++) {
            missed += Math.max(0, p.minTasks[m] - taken[m]) + Math.max(0, taken[m] - p.maxTasks[m]);
        }
        violation += p.rules.has(Feature.MAX_WAITS) ? PIN_OVER_WAIT * missed : missed;
        cost += p.cost(orderEnd) + (prices == null ? 0 : prices.ofOrders(p, orderStart, orderEnd));
    }

    /** As {@link Plan#violation}, once finished. */
    public long violation() {
        return violation;
    }

    /** As {@link Plan#cost}, once finished. */
    public long cost() {
        return cost;
    }

    /** The finished plan, with each setup as late as it can go. */
    public Plan plan() {
        finish();
        for (int at = count - 1; at >= 0; at--) {
            if (placed.leader[list[at]] == list[at]) {
                shifter.delaySetup(list[at]);
            }
        }
        Slot[] slots = placed.slot.clone();
        Details details = new Details(slots, placed.leader.clone(), team.clone(), choices.copy(), violation, cost);
        return new Plan(p, list.clone(), placed.machine.clone(), times(), details);
    }

    /** Every task's times as they stand. */
    public Plan.Times times() {
        return new Plan.Times(each(Slot::begin), each(Slot::setupEnd), each(Slot::start), each(Slot::end));
    }

    private int[] each(ToIntFunction<Slot> time) {
        return Arrays.stream(placed.slot).mapToInt(time).toArray();
    }
}
