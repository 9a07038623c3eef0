package io.replan.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.format.file.FileOptions;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that say how to read a shop's files. Their values reach {@link FileOptions} by name. */
final class FileFlags {
    @Spec
    CommandSpec spec;

    @Option(
            names = "--start",
            paramLabel = "TIME",
            description = "When planning begins, as in 2027-01-04T06:00. Default: the file's, or the present.")
    @Nullable
    String start;

    @Option(
            names = "--time-unit",
            paramLabel = "UNIT",
            description = "The unit of plain numbers: second, minute, hour or day. Default: the file's, or minute.")
    @Nullable
    String timeUnit;

    @Option(
            names = "--time-zone",
            paramLabel = "ZONE",
            description = "The zone of local times, as in Europe/Berlin. Default: the file's, or UTC.")
    @Nullable
    String timeZone;

    @Option(
            names = "--due-time",
            paramLabel = "HH:MM",
            description =
                    "The time of day of a due date that has none; 24:00 is the day's end. Default: the file's, or 00:00.")
    @Nullable
    String dueTime;

    @Option(names = "--objective", paramLabel = "NAME", description = "makespan, total-tardiness or total-completion.")
    @Nullable
    String objective;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The encoding of text files, as in windows-1251, where they do not show it.")
    @Nullable
    String encoding;

    @Option(
            names = "--date-order",
            paramLabel = "dmy|mdy",
            description = "Whether 03/04/2027 in a table is in April or in March.")
    @Nullable
    String dateOrder;

    @Option(
            names = "--decimal",
            paramLabel = "comma|point",
            description = "The decimal mark in tables, which settles what 1,250 and 1.250 mean.")
    @Nullable
    String decimal;

    @Option(
            names = "--format",
            paramLabel = "NAME",
            description =
                    "The kind of a benchmark instance: jobshop, fjsp, rcpsp, upm or flowshop_sdst. The first three are recognised without it.")
    @Nullable
    String format;

    @Option(
            names = "--mapping",
            paramLabel = "FILE",
            description =
                    "Which column each unknown heading is, as JSON: {\"Ref\": \"order\", \"Std\": \"duration (h)\"}.")
    @Nullable
    Path mapping;

    FileOptions options() {
        FileOptions options = FileOptions.of(this::given);
        return mapping == null ? options : options.withMapping(mapping);
    }

    /** Null where none is given. */
    @Nullable
    ObjectNode mapping() {
        if (mapping == null) {
            return null;
        }
        ObjectNode columns = Json.object();
        options().conventions().mapping().forEach(columns::put);
        return columns;
    }

    /** The value of one of {@link FileOptions#NAMES}. */
    @Nullable
    String given(String name) {
        return spec.findOption(name).getValue();
    }
}
