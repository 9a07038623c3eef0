package io.replan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.replan.testing.Outcome;
import io.replan.testing.Program;
import io.replan.testing.RunningService;
import io.replan.testing.TestPorts;
import io.replan.testing.Workbooks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive that {@code mvn package} makes, unpacked as a user would. */
class ArchiveIT {
    @TempDir
    static Path folder;

    private static Path archive;
    private static Path home;

    @BeforeAll
    static void unpack() throws IOException {
        try (Stream<Path> built = Files.list(Path.of("target"))) {
            archive = built.filter(file -> file.toString().endsWith(".tar.gz"))
                    .findFirst()
                    .orElseThrow();
        }
        home = Files.createDirectory(folder.resolve("my plans"));
        Outcome.of(Map.of(), "tar", "-xzf", archive, "-C", home, "--strip-components=1")
                .result();
    }

    @Test
    void isSmallHasItsNoticesAndShipsNoPeer() throws IOException {
        assertThat(Files.size(archive)).isLessThan(200L << 20);
        assertThat(home.resolve("THIRD-PARTY.txt"))
                .content()
                .contains("kafka-clients")
                .doesNotContain("timefold");
        assertThat(home.resolve("LICENSE")).exists();
        assertThat(home.resolve("lib")).isDirectoryRecursivelyContaining("glob:**kafka-clients*");
    }

    @Test
    void solvesTheTemplateWorkbook() throws IOException {
        assertThat(Outcome.of(
                                Map.of(),
                                home.resolve("replan"),
                                "solve",
                                home.resolve(Workbooks.TEMPLATE),
                                "--time-budget",
                                "200ms")
                        .result())
                .contains("WO-4", "lathe-1");
    }

    @Test
    void tooOldAJavaIsOneSentence() throws IOException {
        Path java = Files.createDirectories(folder.resolve("old/bin")).resolve("java");
        Files.writeString(java, "#!/bin/sh\necho 'openjdk version \"1.8.0_402\"' >&2\n");
        assertThat(java.toFile().setExecutable(true)).isTrue();
        Outcome outcome =
                Outcome.of(Map.of("JAVA_HOME", folder.resolve("old").toString()), home.resolve("replan"), "demo");
        assertThat(outcome.exit()).isEqualTo(1);
        assertThat(outcome.err()).hasLineCount(1).contains("Java 17", "is Java 8");
    }

    @Test
    void aSignalEndsALongSolveWithTheBestPlanSoFar() {
        try (Program program = new Program(
                folder.resolve("solve.txt"),
                Map.of(),
                "solve",
                "examples/machine-shop.json",
                "--solver",
                "local-search",
                "--time-budget",
                "50m",
                "--json")) {
            await().atMost(RunningService.PATIENCE).until(() -> program.output().contains("machine-shop"));
            program.signal("TERM");
            assertThat(program.exitCode()).isZero();
            assertThat(program.output()).contains("\"tasks\":[{");
        }
    }

    @Test
    void theDemoPlaysBothShopsThroughKafka() {
        try (Program demo = new Program(
                folder.resolve("demo.txt"),
                RunningService.QUICK_START,
                "demo",
                "--pause",
                "0",
                "--port",
                "" + TestPorts.next(),
                "--kafka-port",
                "" + TestPorts.next())) {
            await().atMost(RunningService.PATIENCE)
                    .until(() -> !demo.isAlive()
                            || demo.output().contains("Ctrl-C stops")
                            || demo.output().contains("stopped early"));
            assertThat(demo.output())
                    .contains(
                            "Watch the board at http://127.0.0.1:",
                            "drilling-campaign",
                            "machine-shop",
                            "The examples have played");
        }
    }
}
