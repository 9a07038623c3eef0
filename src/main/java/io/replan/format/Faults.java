package io.replan.format;

import io.replan.shop.BadInputException;
import io.replan.shop.BadInputException.Fault;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;

/** Gathers what is wrong with one input, so that the user hears of all of it at once. */
public final class Faults {
    private static final int MOST_LISTED = 200;
    private static final int MOST_SUGGESTIONS = 40;

    private final Set<Fault> listed = new LinkedHashSet<>();
    private int unlisted;
    private final AtomicInteger suggestions;

    public Faults() {
        this(new AtomicInteger());
    }

    private Faults(AtomicInteger suggestions) {
        this.suggestions = suggestions;
    }

    /** For a part of the same input. */
    Faults apart() {
        return new Faults(suggestions);
    }

    public void add(String place, String message) {
        if (listed.size() < MOST_LISTED) {
            listed.add(new Fault(place, message));
        } else {
            unlisted++;
        }
    }

    public void addAll(BadInputException refusal) {
        refusal.faults().forEach(fault -> add(fault.place(), fault.message()));
    }

    /** As {@link Words#suggest}, but only for the first faults: the search is too slow to run for thousands. */
    public String suggest(String given, Collection<String> known) {
        return suggestions.getAndIncrement() < MOST_SUGGESTIONS ? Words.suggest(given, known) : "Check its spelling.";
    }

    public boolean isEmpty() {
        return listed.isEmpty();
    }

    public List<Fault> all() {
        List<Fault> all = new ArrayList<>(listed);
        if (unlisted > 0) {
            all.add(new Fault("", "There are " + Words.count(unlisted) + " more faults. Mend these first."));
        }
        return all;
    }

    /** Throws {@link BadInputException} if anything is wrong. */
    public void throwIfAny() {
        if (!isEmpty()) {
            throw new BadInputException(all());
        }
    }
}
