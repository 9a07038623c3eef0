package io.replan.solver.bound;

import io.replan.solver.internal.rules.Ovens;
import io.replan.solver.internal.rules.Roster;
import io.replan.solver.internal.rules.Staffing;
import io.replan.solver.internal.rules.Team;
import io.replan.solver.model.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Capacity that some tasks cannot do without: a set of machines, a resource or the crew.
 *
 * @param loads by place in {@code tasks}: the least that each takes of the supply; positive
 * @param machines the machines that it consists of; empty for a resource or the crew
 */
record Bottleneck(Supply supply, int[] tasks, double[] loads, int[] machines) {
    private static final int[] NO_MACHINES = {};

    /** Above so many sets of machines, a set does not look for the sets within it. */
    private static final int MOST_NESTED = 400;

    /** Those of a problem, each made when it is asked for. Closed time counts as far as {@code until}. */
    static List<Supplier<Bottleneck>> of(Problem p, Chains chains, int until) {
        List<Supplier<Bottleneck>> all = new ArrayList<>();
        Map<BitSet, List<Integer>> sets = machineSets(p);
        BitSet every = new BitSet();
        sets.keySet().forEach(every::or);
        if (!every.isEmpty()) {
            sets.putIfAbsent(every, List.of());
        }
        sets.forEach((set, own) -> all.add(() -> {
            int[] machines = set.stream().toArray();
            Stream<Integer> tasks = sets.size() > MOST_NESTED && !set.equals(every)
                    ? own.stream()
                    : sets.entrySet().stream()
                            .filter(other -> other.getKey().stream().allMatch(set::get))
                            .flatMap(other -> other.getValue().stream());
            return of(
                    Supply.ofMachines(p, machines, until),
                    tasks.mapToInt(t -> t),
                    t -> chains.share(t) * ((double) chains.work[t] + chains.loading[t]),
                    machines);
        }));
        for (int r = 0; r < p.resources && p.traits.resources(); r++) {
            int resource = r;
            int capacity = p.capacity[r];
            if (capacity > 0) {
                all.add(() -> of(
                        Supply.ofCapacity(capacity, p.holds, resource),
                        IntStream.range(0, p.tasks),
                        t -> (double) chains.work[t] * amount(p, t, resource),
                        NO_MACHINES));
                // Tasks that each need over half of a resource run one at a time.
                all.add(() -> of(
                        Supply.ofCapacity(1, List.of(), resource),
                        IntStream.range(0, p.tasks),
                        t -> amount(p, t, resource) > capacity / 2 ? chains.work[t] : 0,
                        NO_MACHINES));
            }
        }
        Staffing staffing = p.rules.staffing();
        for (int r = 0; staffing != null && r < p.resources; r++) {
            int resource = r;
            Roster roster = staffing.rosters()[r];
            if (roster != null && p.capacity[r] > 0) {
                all.add(() -> of(
                        Supply.ofPeople(roster, p.capacity[resource], until),
                        IntStream.range(0, p.tasks),
                        t -> (double) chains.work[t] * fewestPeople(p, staffing, t, resource),
                        NO_MACHINES));
            }
        }
        return all;
    }

    /** How many of these people a task needs for its processing, whatever its machine and its team. */
    private static int fewestPeople(Problem p, Staffing staffing, int task, int resource) {
        int least = p.capacity[resource];
        Ovens ovens = p.rules.ovens();
        for (int k = 0; k < p.options[task].length && least > 0; k++) {
            int m = p.options[task][k];
            for (Team team : staffing.of(task, ovens != null && ovens.isOven(m) ? Problem.NO_MACHINE : m)) {
                least = Math.min(least, team.work().peopleOf(resource));
            }
        }
        return least;
    }

    /** The crew, loaded with the operations' own setups; after each of those its task's processing is still to come. */
    static Bottleneck crew(Problem p, Chains chains) {
        return of(
                Supply.ofCapacity(p.crew, p.holds, p.resources),
                IntStream.range(0, p.tasks),
                t -> chains.share(t) * chains.loading[t],
                NO_MACHINES);
    }

    private static Bottleneck of(Supply supply, IntStream candidates, IntToDoubleFunction load, int[] machines) {
        int[] tasks = candidates.filter(t -> load.applyAsDouble(t) > 0).toArray();
        return new Bottleneck(
                supply, tasks, Arrays.stream(tasks).mapToDouble(load).toArray(), machines);
    }

    private static Map<BitSet, List<Integer>> machineSets(Problem p) {
        Map<BitSet, List<Integer>> sets = new LinkedHashMap<>();
        IdentityHashMap<int[], List<Integer>> seen = new IdentityHashMap<>();
        for (int t = 0; t < p.tasks; t++) {
            if (p.options[t][0] != Problem.NO_MACHINE) {
                seen.computeIfAbsent(p.options[t], options -> {
                            BitSet set = new BitSet();
                            Arrays.stream(options).forEach(set::set);
                            return sets.computeIfAbsent(set, unused -> new ArrayList<>());
                        })
                        .add(t);
            }
        }
        return sets;
    }

    private static int amount(Problem p, int task, int resource) {
        for (int k = 0; k < p.needs[task].length; k++) {
            if (p.needs[task][k] == resource) {
                return p.amounts[task][k];
            }
        }
        return 0;
    }
}
