package io.replan.format.file;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.format.Places;
import io.replan.format.ShopJson;
import io.replan.format.sheet.Sheets;
import io.replan.format.text.Encodings;
import io.replan.shop.BadInputException;
import io.replan.shop.Shop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a shop from JSON, a workbook, CSV files or a benchmark instance. Throws {@link BadInputException} with all faults. */
public final class ShopFiles {
    private static final Pattern JSON = Pattern.compile("\\s*+([{\\[]|$)");

    private ShopFiles() {}

    /**
     * Reads a file, or a folder of CSV files.
     *
     * @param now the shop's start where it gives none
     */
    public static ShopFile read(Path path, FileOptions options, long now) {
        Map<String, byte[]> files = contents(path);
        try {
            return read(files, options, now);
        } catch (BadInputException e) {
            throw InputFiles.within(path.toString(), e);
        }
    }

    /** A file, or a folder's CSV files, by name. */
    public static Map<String, byte[]> contents(Path path) {
        try {
            return Files.isDirectory(path)
                    ? tables(path)
                    : Map.of(String.valueOf(path.getFileName()), InputFiles.read(path, Json.LARGEST_DOCUMENT));
        } catch (BadInputException e) {
            throw InputFiles.within(path.toString(), e);
        }
    }

    /** Reads uploaded files, by name: one of any kind, or several CSV files. */
    public static ShopFile read(Map<String, byte[]> files, FileOptions options, long now) {
        return read(files, new Surroundings(options, Json.object(), now));
    }

    /** Reads files that bring a shop up to date. They may use its plant, and have its settings unless they give others. */
    public static ShopFile readOver(Map<String, byte[]> files, FileOptions options, Shop existing) {
        return read(files, new Surroundings(options, Json.parseStored(ShopJson.write(existing)), existing.asOf()));
    }

    private static ShopFile read(Map<String, byte[]> files, Surroundings around) {
        FileOptions options = around.options();
        if (files.isEmpty()) {
            throw new BadInputException("", "There is no file. Give a shop as JSON, an .xlsx workbook, or .csv files.");
        }
        InputFiles.checkSize(
                files.values().stream().mapToLong(file -> file.length).sum(), Json.LARGEST_DOCUMENT);
        List<String> notes = new ArrayList<>();
        Map.Entry<String, byte[]> first = files.entrySet().iterator().next();
        byte[] file = first.getValue();
        if (options.format() == null && (files.size() > 1 || isTable(first.getKey()) || Sheets.isWorkbook(file))) {
            return fromTables(files, around);
        }
        String text =
                Encodings.decode(file, options.conventions().encoding(), at -> Encodings.lineOf(file, at), notes::add);
        if (options.format() == null
                && !InstanceFormat.looksLikeInstance(text)
                && !looksLikeJson(first.getKey(), text)) {
            return fromTables(files, around);
        }
        ObjectNode document = options.format() != null
                ? options.format().read(text)
                : InstanceFormat.looksLikeInstance(text) ? InstanceFormat.readAny(text) : json(text);
        return new ShopFile(document, around.check(document, Places.NONE, notes), notes);
    }

    /** As {@link Sheets#survey}; null for files that are no tables. */
    public static @Nullable ObjectNode survey(Map<String, byte[]> files, FileOptions options) {
        boolean tables =
                options.format() == null && files.keySet().stream().noneMatch(name -> looksLikeJson(name, "?"));
        return tables ? Sheets.survey(files, options.conventions()) : null;
    }

    /** The id that a shop takes from its file: the name without its ending. */
    public static String idOf(Path path) {
        String name = String.valueOf(path.toAbsolutePath().normalize().getFileName());
        if (name.equals("-")) {
            return "shop";
        }
        int dot = name.lastIndexOf('.');
        return dot > 0 && !Files.isDirectory(path) ? name.substring(0, dot) : name;
    }

    private static ObjectNode json(String text) {
        JsonNode document = Json.parse(text, 1);
        if (document instanceof ObjectNode shop && !shop.has("specversion")) {
            return shop;
        }
        throw new BadInputException(
                "",
                "This is not a shop. Give an object with \"machines\" and \"orders\"; events are for replan replay.");
    }

    private static boolean looksLikeJson(String name, String text) {
        return name.toLowerCase(Locale.ROOT).endsWith(".json")
                || JSON.matcher(text).lookingAt();
    }

    private static boolean isTable(String name) {
        return name.matches("(?is).*\\.[ct]sv");
    }

    /** Faults of single cells and of the shop as a whole come together, one for each place. */
    private static ShopFile fromTables(Map<String, byte[]> files, Surroundings around) {
        List<String> notes = new ArrayList<>();
        Sheets sheets = Sheets.read(files, around.options().conventions(), around.given(), notes::add);
        List<BadInputException.Fault> faults = new ArrayList<>(sheets.faults());
        try {
            Shop shop = around.check(sheets.document(), sheets.places(), notes);
            if (faults.isEmpty()) {
                return new ShopFile(sheets.document(), shop, notes, sheets.finished(), sheets.cancelled());
            }
        } catch (BadInputException e) {
            Set<String> known =
                    faults.stream().map(BadInputException.Fault::place).collect(Collectors.toSet());
            e.faults().stream().filter(fault -> !known.contains(fault.place())).forEach(faults::add);
        }
        throw new BadInputException(faults);
    }

    /** A folder's CSV files, without the hidden ones and the lock files of office programs. */
    private static Map<String, byte[]> tables(Path folder) {
        Map<String, byte[]> files = new TreeMap<>();
        long size = 0;
        try (Stream<Path> paths = Files.list(folder)) {
            for (Path path : paths.filter(Files::isRegularFile).toList()) {
                String name = String.valueOf(path.getFileName());
                if (isTable(name) && !name.startsWith(".") && !name.startsWith("~$")) {
                    size += Files.size(path);
                    InputFiles.checkSize(size, Json.LARGEST_DOCUMENT);
                    files.put(name, InputFiles.read(path, Json.LARGEST_DOCUMENT));
                }
            }
        } catch (IOException e) {
            throw InputFiles.unreadable(e);
        }
        return files;
    }
}
