package io.replan.solver.internal.rules;

import io.replan.solver.model.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a problem has beyond the textbook shop. A part that it does not use is null.
 *
 * @param horizon the last tick by which work may end
 */
public record PlantRules(
        Set<Feature> features,
        @Nullable Lags lags,
        @Nullable Staffing staffing,
        @Nullable Ovens ovens,
        @Nullable Stocks stocks,
        @Nullable Prices prices,
        int horizon) {

    public static final PlantRules NONE = new PlantRules(Set.of(), null, null, null, null, null, Problem.BEYOND);

    public boolean has(Feature feature) {
        return features.contains(feature);
    }

    /** Whether any rule bears on the times or on the cost. The others only shape the tasks and their links. */
    public boolean affectTiming() {
        return lags != null || staffing != null || ovens != null || stocks != null || prices != null;
    }

    public boolean isOven(int machine) {
        return ovens != null && ovens.isOven(machine);
    }

    /** Whether a task on a machine can have to wait for people, tools or stock. */
    public boolean competes(int task, int machine) {
        if (stocks != null && stocks.takes()[task].length > 0) {
            return true;
        }
        Team[] teams = staffing == null ? null : staffing.of(task, machine);
        return teams != null
                && (teams.length != 1
                        || !teams[0].work().isEmpty()
                        || !teams[0].setup().isEmpty());
    }

    public boolean areWithin(Set<Feature> supported) {
        return supported.containsAll(features);
    }

    /** The features that are not among these, in words. */
    public String beyond(Set<Feature> supported) {
        return features.stream()
                .filter(feature -> !supported.contains(feature))
                .sorted()
                .map(Feature::words)
                .collect(Collectors.joining("; "));
    }

    /** The last tick that a plan may have to wait for under these rules: a receipt, a lot, or a due date worth idling for. */
    public int lastFixedTime(Problem p) {
        IntStream receipts = stocks == null
                ? IntStream.empty()
                : stocks.given().stream().flatMap(List::stream).mapToInt(Stocks.Change::at);
        IntStream lots = lags == null ? IntStream.empty() : Arrays.stream(lags.suppliedAt());
        IntStream dues = has(Feature.IDLING) ? Arrays.stream(p.due) : IntStream.empty();
        return IntStream.concat(receipts, IntStream.concat(lots, dues)).max().orElse(0);
    }
}
