package io.replan.solver.reduce;

import io.replan.shop.Changeover;
import io.replan.shop.Changeovers;
import io.replan.shop.Machine;
import io.replan.solver.model.ChangeoverTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Numbers a shop's families, and looks changeovers up by those numbers in dense tables. */
final class Families {
    /** The family of a machine whose setup for its next task has begun: it has no changeover left to pay. */
    static final int PREPARED = 1;

    /** Above so many cells in all, changeovers are looked up in the shop's rows, which is slower. */
    private static final long MOST_CELLS = 24_000_000;

    /** Families that no row names all behave alike: they share the kind {@code OTHER}. */
    private static final int NONE = 0;

    private static final int READY = 1;
    private static final int OTHER = 2;

    private final Changeovers changeovers;
    private final Map<String, Integer> numbers = new HashMap<>();
    private final List<String> names = new ArrayList<>(List.of("", ""));

    Families(Changeovers changeovers) {
        this.changeovers = changeovers;
    }

    int number(@Nullable String family) {
        if (family == null) {
            return ChangeoverTable.NO_FAMILY;
        }
        return numbers.computeIfAbsent(family, unused -> {
            names.add(family);
            return names.size() - 1;
        });
    }

    /** The rows that can matter to the families numbered so far. */
    List<Changeover> rows() {
        return changeovers.rows().stream()
                .filter(row -> known(row.from()) && known(row.to()))
                .toList();
    }

    /** The table for these machines and {@link #rows}, once every family is numbered. */
    ChangeoverTable table(List<Changeover> rows, Machine[] machines, int tick) {
        int longest = (int) (rows.stream().mapToLong(Changeover::seconds).max().orElse(0) / tick);
        int[] kind = new int[names.size()];
        Arrays.fill(kind, OTHER);
        kind[ChangeoverTable.NO_FAMILY] = NONE;
        kind[PREPARED] = READY;
        int kinds = OTHER + 1;
        Map<String, List<Changeover>> scoped = new HashMap<>();
        List<Changeover> forAll = new ArrayList<>();
        for (Changeover row : rows) {
            (row.machine() == null ? forAll : scoped.computeIfAbsent(row.machine(), unused -> new ArrayList<>()))
                    .add(row);
            for (String family : List.of(row.from(), row.to())) {
                if (!family.equals(Changeover.ANY) && kind[number(family)] == OTHER) {
                    kind[number(family)] = kinds++;
                }
            }
        }
        if ((long) kinds * kinds * Math.min(machines.length, scoped.size() + 1) > MOST_CELLS) {
            return new Sparse(changeovers, machines, names, tick, longest);
        }
        Map<List<String>, int[]> shared = new HashMap<>();
        int[][] cells = new int[machines.length][];
        for (int m = 0; m < machines.length; m++) {
            List<String> scopes = Stream.of(machines[m].group(), machines[m].id())
                    .filter(scoped::containsKey)
                    .toList();
            int size = kinds;
            cells[m] = shared.computeIfAbsent(
                    scopes,
                    unused -> matrix(
                            Stream.concat(
                                            forAll.stream(),
                                            scopes.stream()
                                                    .flatMap(scope -> scoped.getOrDefault(scope, List.of()).stream()))
                                    .toList(),
                            kind,
                            size,
                            tick));
        }
        return new Dense(cells, kind, kinds, longest);
    }

    private boolean known(String family) {
        return family.equals(Changeover.ANY) || numbers.containsKey(family);
    }

    /** Writes rows from the worst match to the best, so that the best stays. Rows come from the widest scope first. */
    private int[] matrix(List<Changeover> rows, int[] kind, int kinds, int tick) {
        int[] cells = new int[kinds * kinds];
        for (int match = 0; match < 4; match++) {
            for (Changeover row : rows) {
                boolean anyFrom = row.from().equals(Changeover.ANY);
                boolean anyTo = row.to().equals(Changeover.ANY);
                if ((anyFrom ? 0 : 1) + (anyTo ? 0 : 2) != match) {
                    continue;
                }
                int firstFrom = anyFrom ? 0 : kind[number(row.from())];
                int firstTo = anyTo ? OTHER : kind[number(row.to())];
                for (int from = firstFrom; from < (anyFrom ? kinds : firstFrom + 1); from++) {
                    for (int to = firstTo; to < (anyTo ? kinds : firstTo + 1); to++) {
                        if (from != READY && (from != to || from == OTHER || match == 3)) {
                            cells[from * kinds + to] = (int) (row.seconds() / tick);
                        }
                    }
                }
            }
        }
        return cells;
    }

    private record Dense(int[][] cells, int[] kind, int kinds, int longest) implements ChangeoverTable {
        @Override
        public int ticks(int machine, int from, int to) {
            int fromKind = kind[from];
            return from == to && fromKind == OTHER ? 0 : cells[machine][fromKind * kinds + kind[to]];
        }
    }

    private record Sparse(Changeovers rows, Machine[] machines, List<String> names, int tick, int longest)
            implements ChangeoverTable {
        @Override
        public int ticks(int machine, int from, int to) {
            String before = from == NO_FAMILY ? null : names.get(from);
            return from == PREPARED ? 0 : (int) (rows.seconds(machines[machine], before, names.get(to)) / tick);
        }
    }
}
