package io.replan.service;

import static java.util.Objects.requireNonNull;

import io.replan.event.ClosedOrders;
import io.replan.format.CloudEvents;
import io.replan.kafka.EventSender;
import io.replan.kafka.Publisher;
import io.replan.live.Reviser;
import io.replan.live.ShopState;
import io.replan.live.Step;
import io.replan.solver.model.Budget;
import io.replan.store.ShopStore;
import jakarta.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Loads the classes and opens the connections that the first event would otherwise wait seconds for. Stores nothing. */
@Singleton
final class WarmUp {
    private static final Logger LOG = Logger.getLogger(WarmUp.class);
    private static final String SHOP = "warm-up";
    private static final int ORDERS = 12;
    private static final int REVISIONS = 6;

    private final Reviser reviser;
    private final ShopStore store;
    private final Publisher publisher;
    private final EventSender sender;

    WarmUp(Reviser reviser, ShopStore store, Publisher publisher, EventSender sender) {
        this.reviser = reviser;
        this.store = store;
        this.publisher = publisher;
        this.sender = sender;
    }

    void run() {
        try {
            publisher.connect();
            sender.connect();
            store.work(SHOP);
            String orders = IntStream.range(0, ORDERS).mapToObj(WarmUp::order).collect(Collectors.joining(","));
            ShopState state = revise(null, "shop.defined", """
                    {"machines": [{"id": "a", "group": "g"}, {"id": "b", "group": "g"}, {"id": "c"}],
                     "setups": [{"from": "*", "to": "*", "duration": 3}], "orders": [%s]}""".formatted(orders));
            for (int next = ORDERS; next < ORDERS + REVISIONS; next++) {
                state = revise(state, "order.arrived", order(next));
            }
            store.rehearse(state);
        } catch (RuntimeException e) {
            LOG.warnf("Warming up failed, so the first events may be slow: %s", Failures.rootMessage(e));
        }
    }

    private ShopState revise(@Nullable ShopState state, String type, String data) {
        String event = """
                {"specversion": "1.0", "source": "replan", "id": "1", "type": "%s", "subject": "%s", "data": %s}""".formatted(type, SHOP, data);
        Step step = reviser.revise(
                state,
                List.of(CloudEvents.fromRecord(event.getBytes(StandardCharsets.UTF_8), Map.of(), 0)),
                ClosedOrders.NONE,
                policy -> Budget.of(Duration.ofMillis(80)));
        return requireNonNull(step.revised(), step.outcomes().get(0).rejection());
    }

    private static String order(int number) {
        return """
                {"id": "o%d", "due": %d, "operations": [{"id": "cut", "duration": %d, "machines": ["g"]},
                                                        {"id": "pack", "duration": %d, "machines": ["c"]}]}""".formatted(number, 9 * number, 10 + number * 7 % 23, 5 + number * 5 % 13);
    }
}
