package io.replan.shop;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class WorkingTimeTest {
    private static final int LENGTH = 40;

    @Test
    void agreesWithCountingSecondBySecond() {
        Random random = new Random(1);
        for (int round = 0; round < 2000; round++) {
            List<Span> shifts = spans(random);
            List<Span> holes = spans(random);
            List<Span> overtime = spans(random);
            WorkingTime time = WorkingTime.of(shifts).without(holes).with(overtime);
            Timeline timeline = new Timeline(time.offsets(0, 2 * LENGTH));
            long[] open = LongStream.range(0, 2 * LENGTH)
                    .filter(at -> (covers(shifts, at) && !covers(holes, at)) || covers(overtime, at))
                    .toArray();
            int from = random.nextInt(LENGTH);
            int work = 1 + random.nextInt(10);
            long[] ahead = Arrays.stream(open).filter(at -> at >= from).toArray();
            int behind = open.length - ahead.length;

            assertThat(time.next(from)).isEqualTo(ahead.length == 0 ? WorkingTime.NEVER : ahead[0]);
            assertThat(time.advance(from, work))
                    .isEqualTo(ahead.length < work ? WorkingTime.NEVER : ahead[work - 1] + 1);
            assertThat(time.between(0, from)).isEqualTo(behind);
            assertThat((long) timeline.advance(from, work))
                    .isEqualTo(Math.min(Problem.BEYOND, time.advance(from, work)));
            assertThat((long) timeline.retreat(from, work)).isEqualTo(behind < work ? -1 : open[behind - work]);
        }
    }

    private static List<Span> spans(Random random) {
        return random.ints(random.nextInt(5), 0, LENGTH)
                .mapToObj(from -> new Span(from, from + random.nextInt(12)))
                .toList();
    }

    private static boolean covers(List<Span> spans, long instant) {
        return spans.stream().anyMatch(span -> span.contains(instant));
    }
}
