package io.replan.service;

import io.replan.format.Words;
import io.replan.shop.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import org.eclipse.microprofile.config.Config;

/**
 * How long history stays in the database, and where it goes then.
 *
 * @param folder for the archives
 */
public record RetentionSettings(Duration age, Path folder) {
    private static final Duration LONGEST = Duration.ofDays(36_500);

    /** Empty where retention is off. Throws {@link BadInputException}. */
    public static Optional<RetentionSettings> from(Config config) {
        return config.getOptionalValue("replan.retention.age", String.class)
                .map(age -> new RetentionSettings(
                        age(age),
                        folder(config.getOptionalValue("replan.retention.folder", String.class)
                                .orElse(""))));
    }

    /** How long to wait between looks for what is due. */
    Duration pause() {
        return Duration.ofSeconds(
                Math.max(1, Math.min(age.toSeconds() / 20, Duration.ofHours(1).toSeconds())));
    }

    private static Duration age(String text) {
        try {
            Duration age = Duration.parse(text.strip());
            if (age.toSeconds() > 0 && age.compareTo(LONGEST) <= 0) {
                return age;
            }
        } catch (DateTimeParseException e) {
            // Refused below.
        }
        throw new BadInputException(
                "REPLAN_RETENTION_AGE",
                "It is " + Words.quote(text) + ". Give days or hours in ISO 8601, such as P90D, or leave it unset.");
    }

    /** It must exist, so that a volume which is not mounted is noticed. */
    private static Path folder(String name) {
        Path folder = Path.of(name);
        if (name.isEmpty() || !Files.isDirectory(folder) || !Files.isWritable(folder)) {
            throw new BadInputException(
                    "REPLAN_RETENTION_FOLDER",
                    "It is " + (name.isEmpty() ? "not set" : Words.quote(name))
                            + ". Name an existing folder that Replan may write its archives to.");
        }
        return folder;
    }
}
