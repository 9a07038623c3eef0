package io.replan.shop;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * When the people of a resource are there.
 *
 * @param staff at any moment there is the sum of the rows whose calendar is open
 * @param downtime absence of them all
 * @param upAt when they were last reported back, so that a late report of an earlier absence does not last for good
 */
public record People(
        List<Staff> staff,
        List<Downtime> downtime,
        @Nullable Long upAt) {

    /** So many people, while a calendar is open; always, where it is null. */
    public record Staff(@Nullable String calendar, BigDecimal capacity) {}

    /** The sum of all rows. */
    public BigDecimal headcount() {
        return Decimals.plain(staff.stream().map(Staff::capacity).reduce(BigDecimal.ZERO, BigDecimal::add));
    }
}
