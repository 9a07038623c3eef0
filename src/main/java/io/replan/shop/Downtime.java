package io.replan.shop;

import org.jspecify.annotations.Nullable;

/** A time in which a machine cannot work. {@code until} is {@link Span#FOREVER} while no end is known. */
public record Downtime(long from, long until, @Nullable String reason) {}
