package io.replan.format;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.testing.Fuzzer;
import org.junit.jupiter.api.Test;

class FuzzTest {
    @Test
    void mutatedInputIsReadOrRefused() throws Exception {
        assertThat(new Fuzzer(1).run(20_000)).as("inputs that were still good").isBetween(200L, 15_000L);
    }
}
