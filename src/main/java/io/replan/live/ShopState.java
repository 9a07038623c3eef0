package io.replan.live;

import io.replan.schedule.Schedule;
import io.replan.shop.Shop;

/**
 * A shop and its latest schedule.
 *
 * @param closed that schedule is its last, and it takes no more events
 */
public record ShopState(Shop shop, Schedule schedule, boolean closed) {
    public ShopState(Shop shop, Schedule schedule) {
        this(shop, schedule, false);
    }
}
