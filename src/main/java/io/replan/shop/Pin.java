package io.replan.shop;

import org.jspecify.annotations.Nullable;

/** A dispatcher's wish for a task that has not begun: its machine, the start of its processing, or both. */
public record Pin(@Nullable String machine, @Nullable Long start) {}
