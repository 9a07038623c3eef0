package io.replan.audit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.zip.GZIPInputStream;

/** What release 0.1.0 wrote. The files under release-0.1.0 are never made anew. */
public final class FirstRelease {
    private FirstRelease() {}

    public static String read(String name) {
        try (InputStream file = FirstRelease.class.getResourceAsStream("/release-0.1.0/" + name);
                InputStream in = name.endsWith(".gz") ? new GZIPInputStream(file) : file) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Checks an export, and that no revision of it is let off as another version's. */
    public static Audit.Report verify(String export) {
        try {
            Audit.Report report = Audit.check(
                    new ByteArrayInputStream(export.getBytes(StandardCharsets.UTF_8)), Set.of(), revision -> {});
            assertThat(report.otherVersions()).isZero();
            return report;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
