package io.replan.live;

import io.replan.schedule.Schedule;
import io.replan.shop.Shop;

/** A shop and its latest schedule. */
public record ShopState(Shop shop, Schedule schedule) {}
