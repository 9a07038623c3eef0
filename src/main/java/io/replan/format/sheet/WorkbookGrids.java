package io.replan.format.sheet;

import io.replan.format.Words;
import io.replan.shop.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** Reads the sheets of an .xlsx workbook. A formula counts with the value that was saved for it. */
final class WorkbookGrids {
    private static final long LARGEST_UNPACKED = 256L << 20;
    private static final BigDecimal DAY = BigDecimal.valueOf(86_400);
    private static final int LAST_SERIAL = 2_958_466;

    /** Excel keeps 15 digits; the rest of what it saves is noise of binary fractions. */
    private static final MathContext DIGITS = new MathContext(15);

    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\\\.|_.|\\[(?![hms]+\\])[^\\]]*\\]|general");
    private static final Pattern ZEROS = Pattern.compile("0{2,30}");

    private final LocalDateTime dayZero;
    private final Map<String, Cell.Kind> kindOfFormat = new HashMap<>();
    private final Map<String, Long> unitOfFormat = new HashMap<>();
    private long cells;

    private WorkbookGrids(boolean from1904) {
        dayZero = (from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30)).atStartOfDay();
    }

    static boolean matches(byte[] file) {
        return file.length >= 8 && (ReadableWorkbook.isOOXMLZipHeader(file) || ReadableWorkbook.isOLE2Header(file));
    }

    static List<Grid> read(byte[] file) {
        if (ReadableWorkbook.isOLE2Header(file)) {
            throw new BadInputException(
                    "", "It is an old .xls workbook, or has a password. Save it as .xlsx with none.");
        }
        try (ZipFile zip = ZipFile.builder()
                .setSeekableByteChannel(new SeekableInMemoryByteChannel(file))
                .get()) {
            checkUnpackedSize(zip);
            MergedCells merged = new MergedCells(zip);
            try (ReadableWorkbook book =
                    new ReadableWorkbook(new ByteArrayInputStream(file), new ReadingOptions(true, true))) {
                WorkbookGrids reader = new WorkbookGrids(book.isDate1904());
                List<Grid> grids = new ArrayList<>();
                for (Sheet sheet : book.getSheets().toList()) {
                    Grid grid = reader.grid(sheet);
                    merged.fill(sheet.getId(), grid);
                    grids.add(grid);
                }
                return grids;
            }
        } catch (BadInputException e) {
            throw e;
        } catch (IOException | XMLStreamException | RuntimeException e) {
            throw new BadInputException("", "It is damaged, or is no .xlsx workbook. Open it and save it as .xlsx.");
        }
    }

    /** Counts the bytes themselves, since the sizes that an archive states can be false. */
    private static void checkUnpackedSize(ZipFile zip) throws IOException {
        long left = LARGEST_UNPACKED;
        byte[] scratch = new byte[1 << 16];
        for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
            try (InputStream in = zip.getInputStream(entry)) {
                for (int read = 0; read >= 0 && left >= 0; read = in.read(scratch)) {
                    left -= read;
                }
            }
        }
        if (left < 0) {
            throw new BadInputException(
                    "",
                    "It unpacks to more than " + (LARGEST_UNPACKED >> 20)
                            + " MiB. Remove the sheets that are not needed.");
        }
    }

    private Grid grid(Sheet sheet) throws IOException {
        Grid grid = new Grid(sheet.getName(), "sheet " + Words.quote(sheet.getName()), new ArrayList<>());
        try (var rows = sheet.openStream()) {
            rows.forEach(row -> {
                cells += row.getCellCount();
                Grid.checkSize(grid.label(), grid.lines().size(), cells);
                Grid.Line line = new Grid.Line(
                        row.getRowNum(), row.stream().map(this::cell).toList(), row.isHidden());
                if (!line.isEmpty()) {
                    grid.lines().add(line);
                }
            });
        }
        return grid;
    }

    private Cell cell(org.dhatim.fastexcel.reader.@Nullable Cell saved) {
        if (saved == null) {
            return Cell.EMPTY;
        }
        Object value = saved.getValue();
        if (saved.getType() == CellType.ERROR) {
            return Cell.of(Cell.Kind.ERROR, Objects.requireNonNullElse(saved.getRawValue(), "#ERROR"));
        } else if (value instanceof BigDecimal number) {
            return number(
                    number,
                    Objects.requireNonNullElse(saved.getDataFormatString(), ""),
                    Objects.requireNonNullElse(saved.getDataFormatId(), 0));
        } else if (value == null) {
            return saved.getFormula() == null ? Cell.EMPTY : Cell.of(Cell.Kind.ERROR, "=" + saved.getFormula());
        }
        return Cell.of(Cell.Kind.TEXT, value.toString());
    }

    private Cell number(BigDecimal saved, String format, int formatId) {
        if (Math.abs((long) saved.scale()) > 400) {
            return Cell.of(Cell.Kind.ERROR, saved.toString());
        }
        BigDecimal number = Decimals.plain(saved.round(DIGITS));
        Cell.Kind kind = kind(format, formatId);
        if (kind == Cell.Kind.NUMBER || number.signum() < 0 || number.doubleValue() >= LAST_SERIAL) {
            String text = number.toPlainString();
            boolean padded = ZEROS.matcher(format).matches() && number.scale() <= 0 && number.signum() >= 0;
            return new Cell(
                    Cell.Kind.NUMBER,
                    padded ? "0".repeat(Math.max(0, format.length() - text.length())) + text : text,
                    number,
                    unitOfFormat.computeIfAbsent(format, WorkbookGrids::shownUnit));
        }
        BigDecimal seconds = number.multiply(DAY).setScale(3, RoundingMode.HALF_UP);
        long whole = seconds.setScale(0, RoundingMode.HALF_UP).longValue();
        // A date can be shown as its time of day alone, and a time can be shown with a date in 1900.
        return number.doubleValue() < 1000
                ? new Cell(
                        Cell.Kind.TIME,
                        String.format(Locale.ROOT, "%d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60),
                        seconds,
                        0)
                : Cell.of(Cell.Kind.DATE, date(dayZero.plusSeconds(whole), format, formatId));
    }

    private static String date(LocalDateTime moment, String format, int formatId) {
        boolean showsTime = formatId == 22 || format.contains(":");
        return showsTime || !moment.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? moment.toString()
                : moment.toLocalDate().toString();
    }

    /** The unit that a format such as {@code 0.0 "h"} writes behind its numbers. */
    private static long shownUnit(String format) {
        return Lexicon.unit(format.split(";", -1)[0].replaceAll("(?i)\\[[^\\]]*\\]|_.|general|\\d", ""));
    }

    /** A date or a time is a number whose format says so. Some formats have only an id, and follow the reader's locale. */
    private Cell.Kind kind(String format, int id) {
        if ((id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58)) {
            return Cell.Kind.DATE;
        }
        return kindOfFormat.computeIfAbsent(format, text -> {
            String codes = LITERALS.matcher(text.toLowerCase(Locale.ROOT)).replaceAll("");
            return codes.chars().anyMatch(code -> "ymdhs".indexOf(code) >= 0) ? Cell.Kind.DATE : Cell.Kind.NUMBER;
        });
    }
}
