package io.replan.shop;

import java.time.DayOfWeek;
import java.util.Set;

/**
 * A weekly stretch of wall-clock working time.
 *
 * @param from seconds after midnight
 * @param to seconds after midnight, up to 86,400; at or before {@code from}, the shift ends on the next day
 */
public record Shift(Set<DayOfWeek> days, int from, int to) {}
