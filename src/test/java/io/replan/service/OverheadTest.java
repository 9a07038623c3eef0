package io.replan.service;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class OverheadTest {
    private final Overhead overhead = new Overhead();

    @Test
    void aSearchGetsWhatTheLastTurnsHaveLeft() {
        assertThat(overhead.leaves(ofMillis(100))).isEqualTo(ofMillis(60));
        assertThat(overhead.leaves(ofMillis(10))).isEqualTo(ofMillis(6));
        for (int turn = 0; turn < 60; turn++) {
            overhead.note(ofMillis(72), ofMillis(60));
        }
        assertThat(overhead.leaves(ofMillis(100))).isBetween(ofMillis(87), ofMillis(88));
    }

    @Test
    void turnsThatWereCutShortOrHeldUpTeachNothing() {
        overhead.note(ofMillis(5), ofMillis(60));
        overhead.note(ofMillis(900), ofMillis(60));
        overhead.note(ofMillis(1), Duration.ZERO);
        assertThat(overhead.leaves(ofMillis(1000))).isEqualTo(ofMillis(960));
    }
}
