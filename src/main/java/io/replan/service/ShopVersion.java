package io.replan.service;

import io.replan.live.ShopState;
import org.jspecify.annotations.Nullable;

/**
 * A shop as it stood after so many commits.
 *
 * @param state null where it is not defined
 */
record ShopVersion(String shop, long version, @Nullable ShopState state) {}
