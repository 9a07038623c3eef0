package io.replan.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class GatheringTest {
    private final Gathering gathering = new Gathering();

    @Test
    void aShopWaitsUntilTheStreamSlackens() {
        gathering.add("a", 10, millis(0));
        gathering.add("b", 20, millis(600));
        assertThat(gathering.takeDue(millis(1000))).isEmpty();
        assertThat(gathering.takeDue(millis(1400))).isEqualTo(Map.of("a", 10, "b", 20));
        assertThat(gathering.has("a")).isFalse();
    }

    @Test
    void aStreamThatNeverSlackensHoldsNoShopForLong() {
        gathering.add("few", 10, millis(0));
        gathering.add("many", 1000, millis(4900));
        assertThat(gathering.takeDue(millis(4900))).containsOnlyKeys("many");
        assertThat(gathering.takeDue(millis(5100))).containsOnlyKeys("few");
    }

    private static long millis(long count) {
        return TimeUnit.MILLISECONDS.toNanos(count);
    }
}
