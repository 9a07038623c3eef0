package io.replan.cli;

import io.replan.format.ScheduleJson;
import io.replan.format.Words;
import io.replan.format.report.GanttPage;
import io.replan.format.report.ScheduleTable;
import io.replan.format.report.ScheduleWorkbook;
import io.replan.format.report.TaskCsv;
import io.replan.schedule.Schedule;
import io.replan.shop.BadInputException;
import io.replan.shop.Shop;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.BiFunction;

/** A file that {@code solve} writes a schedule to, in the form that its ending names. */
record OutputFile(Path path, BiFunction<Schedule, Shop, byte[]> form) {
    /** Checks what can be checked before the search, so that no search is wasted. */
    static OutputFile of(Path path, Path input) {
        OutputFile output = new OutputFile(path, formOf(path));
        Path folder = path.toAbsolutePath().getParent();
        if (folder == null || !Files.isDirectory(folder) || Files.isDirectory(path)) {
            throw refusal(path, "is not a file in a folder that exists. Create the folder, or give another name.");
        }
        try {
            if (Files.exists(path) && Files.exists(input) && Files.isSameFile(path, input)) {
                throw refusal(path, "is the shop's own file. Give another name.");
            }
            if (path.toString().toLowerCase(Locale.ROOT).endsWith(".csv")
                    && Files.isDirectory(input)
                    && Files.isSameFile(folder, input)) {
                throw refusal(path, "would be read as one of the shop's tables. Write it outside their folder.");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (!Files.isWritable(Files.exists(path) ? path : folder)) {
            throw refusal(path, "may not be written. Check its permissions, or give another name.");
        }
        return output;
    }

    private static BiFunction<Schedule, Shop, byte[]> formOf(Path path) {
        String name = path.toString().toLowerCase(Locale.ROOT);
        return switch (name.substring(name.lastIndexOf('.') + 1)) {
            case "json" -> (schedule, shop) -> ScheduleJson.write(schedule);
            case "csv" -> (schedule, shop) -> TaskCsv.file(schedule.tasks(), schedule.shop(), shop.zone());
            case "html" -> GanttPage::write;
            case "xlsx" -> ScheduleWorkbook::write;
            case "txt" ->
                (schedule, shop) -> ScheduleTable.write(schedule, shop).getBytes(StandardCharsets.UTF_8);
            default -> throw refusal(path, "has no known ending. Give .xlsx, .html, .csv, .json or .txt.");
        };
    }

    private static BadInputException refusal(Path path, String problem) {
        return new BadInputException("--output", Words.printable(path.toString()) + " " + problem);
    }

    void write(Schedule schedule, Shop shop) {
        try {
            Files.write(path, form.apply(schedule, shop));
        } catch (IOException e) {
            String cause = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
            throw new CommandFailure(
                    "%s cannot be written (%s). Close it in other programs, or give another name."
                            .formatted(path, cause),
                    e);
        }
    }
}
