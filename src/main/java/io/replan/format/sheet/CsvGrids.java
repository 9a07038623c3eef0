package io.replan.format.sheet;

import io.replan.format.text.Encodings;
import io.replan.shop.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Reads delimited text. The delimiter is the one under which the header makes sense. */
final class CsvGrids {
    private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|');

    /** Excel's way to name the delimiter, in a line of its own. */
    private static final Pattern DECLARED =
            Pattern.compile("\"?sep=([^\"\\r\\n])\"?(?=[\\r\\n])", Pattern.CASE_INSENSITIVE);

    /** How exporters keep Excel from dropping leading zeros. */
    private static final Pattern KEPT_AS_TEXT = Pattern.compile("=\"([^\"]*)\"");

    private CsvGrids() {}

    static Grid read(
            String name,
            String label,
            byte[] file,
            @Nullable Charset encoding,
            Headings headings,
            Consumer<String> notes) {
        String text = Encodings.decode(file, encoding, at -> placeOfByte(label, file, at, headings), notes);
        return parse(name, label, text, headings);
    }

    private static Grid parse(String name, String label, String text, Headings headings) {
        Matcher declared = DECLARED.matcher(text);
        Grid grid = new Grid(name, label, new ArrayList<>());
        if (declared.lookingAt()) {
            fill(grid, text.substring(declared.end()), declared.group(1).charAt(0));
        } else {
            fill(grid, text, delimiter(text, headings));
        }
        return grid;
    }

    private static void fill(Grid grid, String text, char delimiter) {
        CSVFormat format = CSVFormat.EXCEL
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(delimiter != '\t')
                .setLenientEof(false)
                .get();
        int number = 0;
        long count = 0;
        try (CSVParser parser = CSVParser.parse(text, format)) {
            for (CSVRecord record : parser) {
                count += record.size();
                Grid.checkSize(grid.label(), grid.lines().size(), count);
                Grid.Line line = new Grid.Line(
                        ++number, record.stream().map(CsvGrids::cell).toList());
                if (!line.isEmpty()) {
                    grid.lines().add(line);
                }
            }
        } catch (IOException | UncheckedIOException e) {
            throw new BadInputException(
                    grid.place(new Grid.Line(number + 1, List.of()), -1),
                    "A quote that opens here is never closed. Close it, and double each quote inside a cell.");
        }
    }

    private static Cell cell(String text) {
        Matcher kept = text.startsWith("=") ? KEPT_AS_TEXT.matcher(text) : null;
        return Cell.of(Cell.Kind.TEXT, kept != null && kept.matches() ? kept.group(1) : text);
    }

    /** The one that gives some early line the most known headings, or failing that the most cells. */
    private static char delimiter(String text, Headings headings) {
        char best = ',';
        long most = 0;
        for (String line :
                text.lines().filter(row -> !row.isBlank()).limit(Header.WITHIN).toList()) {
            for (char candidate : DELIMITERS) {
                String[] cells = line.split(Pattern.quote(String.valueOf(candidate)), 500);
                long score =
                        1000 * Arrays.stream(cells).filter(headings::isKnown).count() + cells.length;
                if (cells.length > 1 && score > most) {
                    most = score;
                    best = candidate;
                }
            }
        }
        return best;
    }

    /** The cell that holds a byte which cannot be decoded. */
    private static String placeOfByte(String label, byte[] file, int offset, Headings headings) {
        char[] text = new String(file, StandardCharsets.ISO_8859_1).toCharArray();
        String mark = "\uE000";
        if (offset < text.length) {
            text[offset] = mark.charAt(0);
        }
        Grid grid = parse("", label, new String(text), headings);
        for (Grid.Line line : grid.lines()) {
            for (int column = 0; column < line.cells().size(); column++) {
                if (line.at(column).text().contains(mark)) {
                    return grid.place(line, column);
                }
            }
        }
        return label;
    }
}
