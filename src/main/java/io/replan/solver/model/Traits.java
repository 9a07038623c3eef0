package io.replan.solver.model;

import io.replan.solver.internal.rules.Lags;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Which of the contract's features a problem really has, for a solver to say whether it fits.
 *
 * @param calendars some task's working time has a gap after its machine is ready
 * @param changeovers some changeover takes time
 * @param loading some operation has its own setup
 * @param crew setups compete for a crew
 * @param resources some task needs a resource
 * @param precedence some task waits for another
 * @param links some task waits for a task of another order
 * @param flexible some task has a choice of machines
 * @param machineless some task needs no machine
 * @param releases some task's work arrives later than now
 * @param pins some task has a pinned start
 * @param taskLimits some machine has bounds on its number of tasks
 * @param splittable some order can be split in another way, so a bound must hold for every split
 * @param horizon no left-justified plan of a problem without calendars ends later; capped at {@link Problem#BEYOND}
 */
public record Traits(
        boolean calendars,
        boolean changeovers,
        boolean loading,
        boolean crew,
        boolean resources,
        boolean precedence,
        boolean links,
        boolean flexible,
        boolean machineless,
        boolean releases,
        boolean pins,
        boolean taskLimits,
        boolean splittable,
        int horizon) {

    /** Whether times can be added up in an int with no check for overflow. Only general search works without this. */
    public boolean roomy() {
        return horizon < Problem.BEYOND;
    }

    static Traits of(Problem p) {
        boolean calendars = false;
        boolean loading = false;
        boolean resources = false;
        boolean precedence = false;
        boolean links = false;
        boolean flexible = false;
        boolean machineless = false;
        boolean onMachines = false;
        boolean releases = false;
        boolean pins = false;
        long work = 0;
        int latest = 0;
        for (int t = 0; t < p.tasks; t++) {
            int longest = 0;
            for (int k = 0; k < p.options[t].length; k++) {
                calendars |= p.timeline(t, p.options[t][k]) != null;
                longest = Math.max(longest, p.durations[t][k]);
            }
            for (int earlier : p.before[t]) {
                precedence = true;
                links |= p.order[earlier] != p.order[t];
            }
            loading |= p.loading[t] > 0;
            resources |= p.needs[t].length > 0;
            flexible |= p.options[t].length > 1;
            machineless |= p.options[t][0] == Problem.NO_MACHINE;
            onMachines |= p.options[t][0] != Problem.NO_MACHINE;
            releases |= p.release[t] > 0;
            pins |= p.pinnedStart[t] != Problem.UNPINNED;
            work += (long) longest + p.loading[t] + p.longestChangeover();
            latest = Math.max(latest, Math.max(p.release[t], p.pinnedStart[t]));
        }
        boolean taskLimits = false;
        for (int m = 0; m < p.machines; m++) {
            taskLimits |= p.minTasks[m] > 0 || p.maxTasks[m] < p.tasks;
            latest = Math.max(latest, p.ready[m]);
        }
        Lags lags = p.rules.lags();
        work += lags == null ? 0 : Arrays.stream(lags.minWait()).asLongStream().sum();
        latest = Math.max(latest, p.rules.lastFixedTime(p));
        for (Hold hold : p.holds) {
            latest = Math.max(latest, hold.until());
        }
        boolean changeovers = onMachines && p.longestChangeover() > 0;
        boolean crew = p.crew > 0 && (loading || changeovers);
        boolean splittable = IntStream.range(0, p.orders).anyMatch(p.batches::splittable);
        return new Traits(
                calendars,
                changeovers,
                loading,
                crew,
                resources,
                precedence,
                links,
                flexible,
                machineless,
                releases,
                pins,
                taskLimits,
                splittable,
                (int) Math.min(Problem.BEYOND, latest + work));
    }
}
