package io.replan.format;

import static java.util.Objects.requireNonNull;

import io.replan.event.Event;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * An order or a machine after an event has changed it. Fields that a newer event has set stay as they are.
 *
 * @param changed the thing, with the other fields replaced
 */
record ChangeReader<T>(T changed, Event.Fields fields) {
    /** Those that name the thing, or say what is known of it, and set nothing. */
    private static final Set<String> UNSTAMPED = Set.of("id", "setAt", "upAt", "familySince");

    /** @param reader gives the thing with the fields of a document in place of its own */
    static <T> ChangeReader<T> read(Field change, Map<String, Long> setAt, long time, Function<Field, T> reader) {
        T whole = reader.apply(change);
        Map<Boolean, List<String>> byAge = change.value().properties().stream()
                .map(Map.Entry::getKey)
                .filter(name -> !UNSTAMPED.contains(name))
                .collect(Collectors.partitioningBy(name -> setAt.getOrDefault(name, time) > time));
        List<String> stale = requireNonNull(byAge.get(true));
        T changed = stale.isEmpty() ? whole : reader.apply(change.without(stale));
        return new ChangeReader<>(
                changed, new Event.Fields(requireNonNull(byAge.get(false)), changed.equals(whole) ? List.of() : stale));
    }
}
