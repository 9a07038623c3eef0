package io.replan.solver.reduce;

import static java.util.Objects.requireNonNull;

import io.replan.schedule.Task;
import io.replan.shop.Costs;
import io.replan.shop.Limits;
import io.replan.shop.Links;
import io.replan.shop.Machine;
import io.replan.shop.MachineSpec;
import io.replan.shop.Objective;
import io.replan.shop.Operation;
import io.replan.shop.Quantity;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.TaskId;
import io.replan.shop.internal.Headcount;
import io.replan.solver.internal.rules.Feature;
import io.replan.solver.internal.rules.Lags;
import io.replan.solver.internal.rules.Ovens;
import io.replan.solver.internal.rules.PlantRules;
import io.replan.solver.internal.rules.Roster;
import io.replan.solver.internal.rules.Staffing;
import io.replan.solver.internal.rules.Team;
import io.replan.solver.model.Problem;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the features that a shop's open work has, and lays their rules out for each split of it. */
final class PlantRulesBuilder {
    private static final int SPACE_DECIMALS = Limits.AMOUNT_DECIMALS + Quantity.DECIMALS;
    private static final BigDecimal MOST_SPACE = BigDecimal.valueOf(Long.MAX_VALUE / 4);
    private static final Set<Feature> LAGS = EnumSet.of(Feature.MIN_WAITS, Feature.MAX_WAITS, Feature.OVERLAP);
    private static final Set<Feature> SHAPES = EnumSet.of(Feature.BRANCHES, Feature.OWN_SETTINGS, Feature.BATCH_LIMITS);

    private final TaskClassifier work;
    private final Machine[] machines;
    private final MaterialUnits materials;
    private final Set<Feature> features = EnumSet.noneOf(Feature.class);

    /** By resource: the people that some task may need. */
    private final Map<Integer, Headcount> people = new HashMap<>();

    private @Nullable Roster @Nullable [] rosters;

    /** For the machines that open tasks can use. */
    PlantRulesBuilder(TaskClassifier work, Machine[] machines, MaterialUnits materials) {
        this.work = work;
        this.machines = machines;
        this.materials = materials;
        Shop shop = work.shop;
        Set<String> needs = new HashSet<>();
        for (Machine machine : machines) {
            MachineSpec spec = machine.spec();
            note(Feature.OVENS, spec.isOven());
            note(Feature.TEAMS, !spec.needs().isEmpty() || !spec.setupNeeds().isEmpty());
            needs.addAll(spec.needs().keySet());
            needs.addAll(spec.setupNeeds().keySet());
        }
        for (OpenOrder open : work.orders) {
            open.eachTask(task -> note(task, open, needs));
            Sizing sizing = open.sizing();
            note(
                    Feature.BATCH_LIMITS,
                    open.splittable()
                            && (sizing.most() < sizing.free() || !sizing.grain().isWhole()));
        }
        for (String need : needs) {
            note(Feature.TEAMS, work.teams.place(need) < 0);
            work.teams.providers(need).stream()
                    .filter(r -> work.teams.resources.get(r).people() != null)
                    .forEach(r -> people.put(
                            r,
                            work.attendance.headcount(
                                    work.teams.resources.get(r).id())));
        }
        note(Feature.PEOPLE, !people.isEmpty());
        note(Feature.MATERIALS, !materials.isEmpty());
        boolean costs = shop.objective() == Objective.TOTAL_COST;
        note(Feature.COSTS, costs);
        note(
                Feature.IDLING,
                costs
                        && shop.costs()
                                        .rate(Costs.Term.EARLINESS)
                                        .add(shop.costs().rate(Costs.Term.FLOW))
                                        .signum()
                                > 0);
    }

    private void note(OpenTask task, OpenOrder open, Set<String> needs) {
        Operation operation = task.operation();
        Links links = operation.links();
        if (!operation.needs().isEmpty() || !operation.usage().setupNeeds().isEmpty()) {
            needs.addAll(operation.needs().keySet());
            needs.addAll(operation.usage().setupNeeds().keySet());
            note(Feature.TEAMS, !operation.usage().setupNeeds().isEmpty());
        }
        note(
                Feature.OWN_SETTINGS,
                operation.family() != null
                        || operation.calendar() != null
                        || links.release() != null
                        || !links.after().isEmpty());
        note(Feature.BRANCHES, links.follows() != null);
        note(Feature.MIN_WAITS, links.minWait() > 0 && task.supply().predecessors().length > 0);
        boolean follows =
                links.follows() == null ? task.step() > 0 : !links.follows().isEmpty();
        note(Feature.MAX_WAITS, follows && task.maxWait() != null);
        note(
                Feature.OVERLAP,
                follows
                        && links.overlaps(
                                open.splittable() ? open.order().pieces().max(task.pieces()) : task.pieces()));
    }

    private void note(Feature feature, boolean present) {
        if (present) {
            features.add(feature);
        }
    }

    /**
     * Shows the divisor the people's shifts. A transfer lot takes any share of a time, and work that is held back may best
     * end just after a gap, so with those a tick is one second.
     */
    void measure(Divisor divisor, boolean gaps) {
        long asOf = work.shop.asOf();
        distinctPeople()
                .forEach(count -> count.each(
                        asOf, asOf + Limits.CURRENT.horizonSeconds(), (from, there) -> divisor.see(from - asOf)));
        boolean holdsBack = features.contains(Feature.MAX_WAITS) || features.contains(Feature.IDLING);
        if (features.contains(Feature.OVERLAP) || (holdsBack && (gaps || !people.isEmpty()))) {
            divisor.see(1);
        }
    }

    private Stream<Headcount> distinctPeople() {
        return people.values().stream().distinct();
    }

    /** For these tasks, whose {@code before} lists begin with their open predecessors. */
    PlantRules build(List<OpenTask> tasks, Problem.Tasks described, Scaling scaling) {
        if (features.isEmpty()) {
            return PlantRules.NONE;
        }
        boolean timed = !SHAPES.containsAll(features);
        boolean needs = features.contains(Feature.TEAMS)
                || features.contains(Feature.PEOPLE)
                || Arrays.stream(described.needs()).anyMatch(own -> own.length > 0);
        return new PlantRules(
                Collections.unmodifiableSet(features),
                Collections.disjoint(features, LAGS) ? null : lags(tasks, scaling),
                timed && needs ? staffing(tasks, scaling) : null,
                features.contains(Feature.OVENS) ? ovens(tasks, described) : null,
                materials.isEmpty() ? null : materials.stocks(tasks, scaling),
                scaling.pricing.prices,
                scaling.ticks(Limits.CURRENT.horizonSeconds()));
    }

    private static Lags lags(List<OpenTask> tasks, Scaling scaling) {
        int n = tasks.size();
        Lags lags = new Lags(
                new int[n], new int[n], new int[n], new long[n], new long[n], new boolean[n], new int[n], new int[n]);
        for (int t = 0; t < n; t++) {
            OpenTask task = tasks.get(t);
            Links links = task.operation().links();
            OpenTask.Supply supply = task.supply();
            Long maxWait = task.maxWait();
            lags.direct()[t] = supply.predecessors().length;
            lags.minWait()[t] = scaling.ticks(links.minWait());
            lags.maxWait()[t] = maxWait == null ? Lags.ANY_WAIT : scaling.ticks(maxWait);
            lags.lot()[t] = links.overlaps(task.pieces())
                    ? requireNonNull(links.transfer()).thousandths()
                    : 0;
            lags.batch()[t] = task.pieces().thousandths();
            lags.inLots()[t] = links.transfer() != null;
            lags.latestStart()[t] = maxWait == null || supply.latestStart() == Span.FOREVER
                    ? Lags.ANY_WAIT
                    : (int) (scaling.near(supply.latestStart()) / scaling.tick);
            lags.suppliedAt()[t] = scaling.ticks(scaling.offset(supply.lastLot()));
        }
        return lags;
    }

    /** Other threads may split the same shop at the same time, and the teams are worked out on demand. */
    private synchronized Staffing staffing(List<OpenTask> tasks, Scaling scaling) {
        Team[][][] teams = new Team[tasks.size()][][];
        Staffing.@Nullable Kept[] kept = new Staffing.Kept[tasks.size()];
        for (int t = 0; t < teams.length; t++) {
            OpenTask task = tasks.get(t);
            teams[t] = task.begunSetup() == null ? work.teams.of(task) : withBegunSetup(task);
            Task was = work.decisions.earlier().get(task.id());
            if (was != null && !(was.uses().isEmpty() && was.pauses().isEmpty())) {
                int[] pauses = was.pauses().stream()
                        .flatMapToLong(pause -> LongStream.of(pause.from(), pause.until()))
                        .mapToInt(at -> scaling.ticks(scaling.offset(at)))
                        .toArray();
                kept[t] = new Staffing.Kept(was.uses(), scaling.ticks(scaling.offset(was.start())), pauses);
            }
        }
        int[] kind = IntStream.concat(
                        IntStream.of(0), Arrays.stream(scaling.used).map(m -> work.teams.kind[m + 1]))
                .toArray();
        if (rosters == null) {
            rosters = rosters(scaling);
        }
        return new Staffing(rosters, teams, kind, kept);
    }

    /** Whoever has begun a setup goes on with the work that needs the same skill. */
    private Team[][] withBegunSetup(OpenTask task) {
        Map<String, String> begun = work.begun
                .setupAsTask(task.id(), task.pieces(), requireNonNull(task.begunSetup()))
                .uses();
        return Arrays.stream(work.teams.of(task))
                .map(teams -> teams == null
                        ? null
                        : Arrays.stream(teams)
                                .filter(team -> begun.keySet().stream()
                                        .allMatch(skill -> Objects.equals(
                                                team.uses().getOrDefault(skill, begun.get(skill)), begun.get(skill))))
                                .toArray(Team[]::new))
                .toArray(Team[][]::new);
    }

    private @Nullable Roster[] rosters(Scaling scaling) {
        long asOf = work.shop.asOf();
        long horizon = Limits.CURRENT.horizonSeconds();
        @Nullable Roster[] all = new Roster[work.teams.unit.length];
        Map<List<Object>, Roster> shared = new HashMap<>();
        people.forEach((r, count) -> all[r] = shared.computeIfAbsent(List.of(count, work.teams.unit[r]), unused -> {
            IntStream.Builder times = IntStream.builder();
            IntStream.Builder present = IntStream.builder();
            count.each(asOf, asOf + horizon - horizon % scaling.tick, (from, there) -> {
                times.add(scaling.ticks(from - asOf));
                present.add((int) (there / work.teams.unit[r]));
            });
            return new Roster(
                    times.add(scaling.ticks(horizon)).build().toArray(),
                    present.add(0).build().toArray());
        }));
        return all;
    }

    private Ovens ovens(List<OpenTask> tasks, Problem.Tasks described) {
        int n = tasks.size();
        long[] capacity = Arrays.stream(machines)
                .mapToLong(machine ->
                        space(Objects.requireNonNullElse(machine.spec().capacity(), BigDecimal.ZERO)))
                .toArray();
        Ovens ovens = new Ovens(capacity, new long[n], new int[n], new boolean[n], new int[n]);
        Map<List<Integer>, Integer> kinds = new HashMap<>();
        Map<TaskId, Integer> modes = earlierLoads();
        for (int t = 0; t < n; t++) {
            OpenTask task = tasks.get(t);
            ovens.space()[t] = space(
                    task.operation().usage().space().multiply(task.pieces().decimal()));
            ovens.begun()[t] = task.begunSetup() != null;
            ovens.kind()[t] = kinds.computeIfAbsent(
                    List.of(described.family()[t], described.site()[t], ovens.begun()[t] ? 1 : 0),
                    unused -> kinds.size());
            ovens.kept()[t] = modes.isEmpty()
                    ? Ovens.JOIN_IF_WORTHWHILE
                    : modes.getOrDefault(task.id(), Ovens.JOIN_IF_WORTHWHILE);
        }
        return ovens;
    }

    /** Of the earlier schedule's loads, the first task that is still open opens each, and the others join it. */
    private Map<TaskId, Integer> earlierLoads() {
        Map<TaskId, Integer> modes = new HashMap<>();
        Predicate<Task> leads = work.leadsLoad();
        for (Task task : work.decisions.earlier().values()) {
            boolean inOven = MachineSpec.of(work.fleet.machine(work.fleet.place(task.machine())))
                    .isOven();
            if (inOven
                    && task.state() == Task.State.PLANNED
                    && work.shop.orders().containsKey(task.id().order())
                    && !work.begun.tasks.containsKey(task.id())) {
                modes.put(task.id(), leads.test(task) ? Ovens.OPEN_LOAD : Ovens.JOIN);
            }
        }
        return modes;
    }

    private static long space(BigDecimal amount) {
        return amount.movePointRight(SPACE_DECIMALS).min(MOST_SPACE).longValue();
    }
}
