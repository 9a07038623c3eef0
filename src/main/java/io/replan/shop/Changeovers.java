package io.replan.shop;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A shop's changeover rows, and the contract's rule for finding the one that matches best. */
public final class Changeovers {
    public static final Changeovers NONE = new Changeovers(Map.of());

    private record Key(@Nullable String machine, String from, String to) {
        @Override
        public int hashCode() {
            // Names such as j1..j100 collide heavily under the usual factor of 31.
            return (Objects.hashCode(machine) * 0x9E3779B1 + from.hashCode()) * 0x85EBCA6B + to.hashCode();
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key
                    && Objects.equals(machine, key.machine)
                    && from.equals(key.from)
                    && to.equals(key.to);
        }
    }

    private final Map<Key, Changeover> rows;

    private Changeovers(Map<Key, Changeover> rows) {
        this.rows = rows;
    }

    /** These rows and the given ones, each replacing that with the same machine, from and to. */
    public Changeovers with(Collection<Changeover> changed) {
        Map<Key, Changeover> merged = new LinkedHashMap<>(rows);
        changed.forEach(row -> merged.put(new Key(row.machine(), row.from(), row.to()), row));
        return new Changeovers(merged);
    }

    public Collection<Changeover> rows() {
        return Collections.unmodifiableCollection(rows.values());
    }

    /** The changeover on {@code machine}; {@code from} is null where it has no family yet. */
    public long seconds(Machine machine, @Nullable String from, String to) {
        if (rows.isEmpty()) {
            return 0;
        }
        Changeover row = from == null ? null : find(machine, from, to);
        if (row == null && !to.equals(from)) {
            row = find(machine, Changeover.ANY, to);
            if (row == null && from != null) {
                row = find(machine, from, Changeover.ANY);
            }
            if (row == null) {
                row = find(machine, Changeover.ANY, Changeover.ANY);
            }
        }
        return row == null ? 0 : row.seconds();
    }

    private @Nullable Changeover find(Machine machine, String from, String to) {
        Changeover row = rows.get(new Key(machine.id(), from, to));
        if (row == null && machine.group() != null) {
            row = rows.get(new Key(machine.group(), from, to));
        }
        return row != null ? row : rows.get(new Key(null, from, to));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Changeovers changeovers && rows.equals(changeovers.rows);
    }

    @Override
    public int hashCode() {
        return rows.hashCode();
    }
}
