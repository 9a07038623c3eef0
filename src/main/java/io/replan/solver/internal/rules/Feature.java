package io.replan.solver.internal.rules;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;

/**
 * A rule beyond the textbook shop that a problem really has. Each solver and each bound names the features that it
 * supports, and steps aside for any other, so a new rule is safe until it is added to a list.
 */
public enum Feature {
    BRANCHES("operations that run side by side"),
    OWN_SETTINGS("operations with their own family, calendar, release or after"),
    BATCH_LIMITS("batches with a largest size or with decimals"),
    MIN_WAITS("minWait"),
    MAX_WAITS("maxWait"),
    OVERLAP("transfer lots"),
    TEAMS("skills, setupNeeds or machines' needs"),
    PEOPLE("people"),
    OVENS("ovens"),
    MATERIALS("materials"),
    COSTS("the objective total-cost"),
    IDLING("a cost of earliness or flow");

    public static final Set<Feature> ALL = Collections.unmodifiableSet(EnumSet.allOf(Feature.class));

    private final String words;

    Feature(String words) {
        this.words = words;
    }

    /** As a planner would name it. */
    public String words() {
        return words;
    }
}
