package io.replan.shop;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something that tasks share by amount: operators, tools, cranes, power.
 *
 * @param capacity for people, their {@link People#headcount}
 * @param skills other names under which a need may ask for it
 * @param people null for equipment, which a task keeps while it is paused
 */
public record Resource(
        String id,
        BigDecimal capacity,
        List<String> skills,
        @Nullable People people) {

    /** Equipment with no skills. */
    public Resource(String id, BigDecimal capacity) {
        this(id, capacity, List.of(), null);
    }

    public Resource withPeople(People changed) {
        return new Resource(id, changed.headcount(), skills, changed);
    }
}
