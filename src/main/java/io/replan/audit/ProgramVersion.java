package io.replan.audit;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.Properties;

/** The version that the build wrote. */
public final class ProgramVersion {
    public static final String CURRENT = read();

    private ProgramVersion() {}

    /** Whether this is the number of a release after this program's. */
    static boolean isLater(String version) {
        return version.matches("\\d{1,6}(\\.\\d{1,6}){2}") && Arrays.compare(parts(version), parts(CURRENT)) > 0;
    }

    private static int[] parts(String version) {
        return Arrays.stream(version.split("\\D+", -1))
                .limit(3)
                .mapToInt(Integer::parseInt)
                .toArray();
    }

    private static String read() {
        Properties build = new Properties();
        try (InputStream in = ProgramVersion.class.getResourceAsStream("/replan-version.properties")) {
            build.load(Objects.requireNonNull(in));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Objects.requireNonNull(build.getProperty("version"));
    }
}
