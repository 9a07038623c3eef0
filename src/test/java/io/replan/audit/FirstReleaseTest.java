package io.replan.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.replan.format.ShopJson;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FirstReleaseTest {
    private static final String HISTORY = FirstRelease.read("history.jsonl.gz");

    @Test
    void itsExportVerifiesInFull() {
        Audit.Report report = FirstRelease.verify(HISTORY);

        assertThat(List.of(report.applied(), report.rejected(), report.revisions()))
                .containsExactly(25L, 2L, 25L);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void soDoThoseOfItsDisobedientFloors(int floor) {
        assertThat(FirstRelease.verify(FirstRelease.read("floor-" + floor + ".jsonl.gz"))
                        .applied())
                .isGreaterThan(80);
    }

    @Test
    void itsStateIsWrittenAsItWasRead() {
        byte[] state = FirstRelease.read("state.json").strip().getBytes(StandardCharsets.UTF_8);

        assertThat(ShopJson.write(ShopJson.readStored(state))).isEqualTo(state);
    }

    @Test
    void aForgeryIsNotLetOffAsAnEarlierVersion() {
        String forged = HISTORY.replace("\"reason\":\"spindle\"}}", "\"reason\":\"sabotage\"}}");

        for (String version : List.of("0.1.0", "0.0.9", "unknown")) {
            assertThatThrownBy(() -> FirstRelease.verify(rechained(forged.replace("\"0.1.0\"", '"' + version + '"'))))
                    .hasMessageContaining("do not give the state");
        }
    }

    @Test
    void itsEventsDoNotPassUnderTodaysRules() {
        assertThatThrownBy(() -> FirstRelease.verify(
                        rechained(HISTORY.replace("\"0.1.0\"", '"' + ProgramVersion.CURRENT + '"'))))
                .hasMessageContaining("do not give the state");
    }

    private static String rechained(String export) {
        StringBuilder text = new StringBuilder();
        Link head = Link.START;
        for (String line : export.lines()
                .filter(line -> !line.startsWith("{\"kind\":\"end"))
                .toList()) {
            String hashed = line.substring(0, line.length() - head.closing().length)
                    .replaceFirst("\"previous\":\"\\w+\"", "\"previous\":\"" + head.hash() + "\"");
            head = head.next(hashed.getBytes(StandardCharsets.UTF_8));
            text.append(hashed)
                    .append(new String(head.closing(), StandardCharsets.UTF_8))
                    .append('\n');
        }
        return text + new String(head.endLine(), StandardCharsets.UTF_8);
    }
}
