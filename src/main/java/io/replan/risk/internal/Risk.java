package io.replan.risk.internal;

import io.replan.schedule.OrderOutcome;
import io.replan.schedule.Schedule;
import io.replan.shop.Shop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * How one order comes out over many replays of a plan.
 *
 * @param end as planned
 * @param onTime the share of replays in which it meets its due date; null where it has none
 * @param p50 it has ended by then in half of the replays
 * @param p90 and by then in nine of ten
 */
public record Risk(String order, long end, @Nullable Double onTime, long p50, long p90) {
    /** For each order that is not blocked. The same seed gives the same figures. */
    public static List<Risk> of(Shop shop, Schedule schedule, Variation variation, int runs, long seed) {
        Network network = new Network(shop, schedule);
        List<OrderOutcome> orders = schedule.orders();
        List<List<Activity>> work =
                orders.stream().map(order -> network.of(order.id())).toList();
        long[][] ends = new long[orders.size()][runs];
        SplittableRandom random = new SplittableRandom(seed);
        for (int run = 0; run < runs; run++) {
            network.pools.forEach(Pool::clear);
            for (Activity activity : network.activities) {
                activity.play(variation.draw(random, activity.shareDone()));
            }
            for (int at = 0; at < ends.length; at++) {
                long end = work.get(at).isEmpty() ? orders.get(at).end() : Long.MIN_VALUE;
                for (Activity activity : work.get(at)) {
                    end = Math.max(end, activity.end);
                }
                ends[at][run] = end;
            }
        }
        List<Risk> risks = new ArrayList<>();
        for (int at = 0; at < ends.length; at++) {
            OrderOutcome order = orders.get(at);
            risks.add(of(
                    order, Objects.requireNonNull(shop.orders().get(order.id())).due(), ends[at]));
        }
        return risks;
    }

    private static Risk of(OrderOutcome order, @Nullable Long due, long[] ends) {
        Arrays.sort(ends);
        Double onTime = due == null
                ? null
                : Arrays.stream(ends).filter(end -> end <= due).count() / (double) ends.length;
        return new Risk(order.id(), order.end(), onTime, ends[(ends.length - 1) / 2], ends[(9 * ends.length - 1) / 10]);
    }
}
