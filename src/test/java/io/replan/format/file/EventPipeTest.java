package io.replan.format.file;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventPipeTest {
    private static final String ONE = "{\"type\": \"a\", \"id\": \"Größe der Stücke\"}";

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-32", "windows-1252"})
    void aPipeGivesWhatAFileWould(String name) throws IOException {
        Charset encoding = Charset.forName(name);
        Charset declared = name.startsWith("UTF-8") || name.startsWith("UTF-16") ? null : encoding;
        for (String text : List.of(
                ONE + "\n" + ONE,
                "\r\n" + ONE + "\r\n\r\n" + ONE + "\r\n",
                ONE + "\r" + ONE + "\r",
                "[\n" + ONE + ",\n" + ONE + "\n]",
                ONE.replace(",", ",\n"))) {
            byte[] bytes = text.getBytes(encoding);
            List<EventFiles.Entry> piped = new ArrayList<>();

            new EventPipe(new ByteArrayInputStream(bytes), declared, 1 << 20).forEach(piped::add);

            assertThat(shown(piped)).isNotEmpty().isEqualTo(shown(EventFiles.read(bytes, declared)));
        }
    }

    private static List<String> shown(List<EventFiles.Entry> entries) {
        return entries.stream().map(entry -> entry.place() + entry.json().get()).toList();
    }
}
