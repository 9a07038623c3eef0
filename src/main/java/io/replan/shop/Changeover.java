package io.replan.shop;

import org.jspecify.annotations.Nullable;

/**
 * One row of a shop's {@code setups}.
 *
 * @param machine a machine's id or a group; null for all machines
 * @param from a family or {@link #ANY}
 * @param to a family or {@link #ANY}
 */
public record Changeover(@Nullable String machine, String from, String to, long seconds) {
    public static final String ANY = "*";
}
