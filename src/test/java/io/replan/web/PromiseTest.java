package io.replan.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.live.ShopState;
import io.replan.solver.Planner;
import io.replan.solver.model.Budget;
import io.replan.testing.LiveShop;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PromiseTest {
    /** A has no time to spare. B could wait for 200 minutes. */
    private static final String SHOP = """
            {'machines': [{'id': 'm'}], 'orders': [
              {'id': 'A', 'due': 60, 'weight': 500, 'operations': [{'id': 'a', 'duration': 60, 'machines': ['m']}]},
              {'id': 'B', 'due': 320, 'operations': [{'id': 'a', 'duration': 60, 'machines': ['m']}]}]}""";

    @Test
    void theEarliestEndNamesItsHarmAndTheHarmlessOneUsesSlack() {
        JsonNode answer = promise(LiveShop.of(SHOP), 30);
        assertThat(answer.at("/earliest/end").asText()).isEqualTo("2027-01-04T00:30:00Z");
        assertThat(answer.at("/earliest/harms").toString())
                .isEqualTo("[{\"id\":\"A\",\"end\":\"2027-01-04T01:30:00Z\",\"tardiness\":30,\"by\":30}]");
        assertThat(answer.at("/harmless/end").asText()).isEqualTo("2027-01-04T01:30:00Z");
        assertThat(answer.at("/harmless/harms")).isEmpty();
    }

    @Test
    void aLongOrderMustWaitForAll() {
        assertThat(promise(LiveShop.of(SHOP), 300).at("/harmless/end").asText()).isEqualTo("2027-01-04T07:00:00Z");
    }

    @Test
    void begunWorkStaysAndThenBothDatesAreOne() {
        JsonNode answer = promise(LiveShop.of(SHOP).start(0, "A/a", "m"), 30);
        assertThat(answer.at("/earliest/end").asText()).isEqualTo("2027-01-04T01:30:00Z");
        assertThat(answer.path("harmless")).isEqualTo(answer.path("earliest"));
    }

    @Test
    void anOrderWithNoDueDateIsHarmedByAnyDelay() {
        JsonNode answer = promise(LiveShop.of(SHOP.replaceAll("'due': \\d+,", "")), 30);
        assertThat(answer.at("/earliest/harms")).isNotEmpty();
        assertThat(answer.at("/harmless/end").asText()).isEqualTo("2027-01-04T02:30:00Z");
    }

    @Test
    void theEarliestEndDoesNotDependOnSearchingALongQueue() {
        String orders = IntStream.range(0, 300)
                .mapToObj(
                        "{'id': 'o%d', 'due': 0, 'operations': [{'id': 'a', 'duration': 10, 'machines': ['m']}]}"
                                ::formatted)
                .collect(Collectors.joining(","));
        JsonNode answer = promise(LiveShop.of("{'machines': [{'id': 'm'}], 'orders': [" + orders + "]}"), 30);
        assertThat(answer.at("/earliest/end").asText()).isEqualTo("2027-01-04T00:30:00Z");
        assertThat(answer.at("/earliest/harms")).hasSize(300);
        assertThat(answer.at("/harmless/end").asText()).isEqualTo("2027-01-06T02:30:00Z");
    }

    @Test
    void aBlockedOrderGetsItsReasonAndNoDate() {
        JsonNode answer = promise(LiveShop.of(SHOP).send(0, "machine.down", "{'machine': 'm'}"), 30);
        assertThat(answer.path("blocked").asText()).contains("down");
        assertThat(answer.has("earliest") || answer.has("harmless")).isFalse();
    }

    private static JsonNode promise(LiveShop live, int minutes) {
        ShopState base = live.state();
        live.send(
                0,
                "order.arrived",
                "{'id': 'R', 'operations': [{'id': 'a', 'duration': %d, 'machines': ['m']}]}".formatted(minutes));
        return new Promise(new Planner(), Budget.ofSteps(2000), base, live.shop(), "R").answer();
    }
}
