package io.replan.format.sheet;

import io.replan.format.Faults;
import io.replan.format.Words;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What headings mean: by the user's mapping, and else by the list in {@code headings.txt}. */
final class Headings {
    /** What a mapping says of a column that is only kept, and of one that is not read. */
    static final String KEEP = "meta";

    static final String IGNORE = "ignore";

    /** The rank of the user's own word. */
    static final int MAPPED = -1;

    private static final String PER_PIECE = " per piece";

    /** A unit behind a heading, as in "Duration (in min)", "Setup, h" or "Run min/pc". */
    private static final Pattern WITH_UNIT = Pattern.compile(
            "(?iu)(.{1,60}?)(?:\\s*[(\\[,]\\s*|[ _])(?:(?:in|в)[ _])?(н/ч|\\p{L}{1,10})\\.?(?:(?:\\s*/\\s*| per | pro | je )(\\p{L}{1,10})\\.?)?\\s*[)\\]]?");

    private static final Map<String, List<Meaning>> KNOWN = known();

    private final Map<String, String> mapping = new HashMap<>();

    /**
     * @param unit the seconds of the unit that the heading names, or 0
     * @param rank of two headings for one column, the lower is read
     */
    record Meaning(Column column, long unit, boolean perPiece, int rank) {
        /** As a mapping would say it. */
        String label() {
            return column.label() + (perPiece ? PER_PIECE : "") + (unit == 0 ? "" : " (" + Lexicon.sign(unit) + ")");
        }
    }

    Headings(Map<String, String> given, Faults faults) {
        given.forEach((heading, column) -> {
            if (!column.equals(KEEP) && !column.equals(IGNORE) && listed(column).isEmpty()) {
                faults.add(
                        "--mapping",
                        "%s, given for %s, is no column. %s"
                                .formatted(
                                        Words.quote(column), Words.quote(heading), Words.suggest(column, choices())));
            }
            mapping.put(Column.key(heading), column);
        });
    }

    /** All that a mapping may say of a column of operations. */
    static List<String> choices() {
        return Stream.concat(
                        Topic.OPERATIONS.columns().stream()
                                .flatMap(column -> column == Column.DURATION
                                        ? Stream.of(column.label(), column.label() + PER_PIECE)
                                        : Stream.of(column.label())),
                        Stream.of(KEEP, IGNORE))
                .toList();
    }

    /** Null for a heading that means nothing in such a table. */
    @Nullable
    Meaning of(String heading, Topic topic) {
        String mapped = topic.holdsOrders() ? mapping.get(Column.key(heading)) : null;
        Meaning meaning = listed(mapped == null ? heading : mapped).stream()
                .filter(one -> topic.columns().contains(one.column()))
                .findFirst()
                .orElse(null);
        if (meaning == null || mapped == null) {
            return meaning;
        }
        Matcher parts = WITH_UNIT.matcher(heading);
        boolean named = meaning.unit() == 0 && meaning.column().isTimed() && parts.matches();
        return new Meaning(
                meaning.column(), named ? Lexicon.unit(parts.group(2)) : meaning.unit(), meaning.perPiece(), MAPPED);
    }

    boolean isKnown(String heading) {
        return isMapped(heading) || !listed(heading).isEmpty();
    }

    boolean isMapped(String heading) {
        return mapping.containsKey(Column.key(heading));
    }

    boolean isIgnored(String heading) {
        return isMapped(heading) ? IGNORE.equals(mapping.get(Column.key(heading))) : heading.startsWith("#");
    }

    /** The keys of all that a column is called. */
    static List<String> namesOf(Column column) {
        return KNOWN.entrySet().stream()
                .filter(entry -> entry.getValue().stream().anyMatch(meaning -> meaning.column() == column))
                .map(Map.Entry::getKey)
                .toList();
    }

    private static List<Meaning> listed(String heading) {
        if (heading.length() > 100 || heading.startsWith("#")) {
            return List.of();
        }
        String key = Column.key(heading);
        List<Meaning> plain = KNOWN.get(key);
        if (plain != null) {
            return timed(plain, Lexicon.unit(key), false);
        }
        Matcher parts = WITH_UNIT.matcher(heading);
        if (!parts.matches()) {
            return List.of();
        }
        List<Meaning> stem = KNOWN.getOrDefault(Column.key(parts.group(1)), List.of());
        long unit = Lexicon.unit(parts.group(2));
        String each = parts.group(3);
        if (unit != 0 && (each == null || Lexicon.isPieces(each))) {
            return timed(stem.stream().filter(one -> one.column().isTimed()).toList(), unit, each != null);
        }
        return stem.stream()
                .filter(one -> one.column() == Column.QUANTITY && each == null && Lexicon.isPieces(parts.group(2)))
                .toList();
    }

    private static List<Meaning> timed(List<Meaning> meanings, long unit, boolean perPiece) {
        return meanings.stream()
                .map(one -> one.column().isTimed()
                        ? new Meaning(one.column(), unit, one.perPiece() || perPiece, one.rank())
                        : one)
                .toList();
    }

    private static Map<String, List<Meaning>> known() {
        Map<String, List<Meaning>> known = new LinkedHashMap<>();
        Map<String, Column> byLabel = new HashMap<>();
        for (Column column : Column.values()) {
            byLabel.put(column.label(), column);
            known.put(Column.key(column.label()), new ArrayList<>(List.of(new Meaning(column, 0, false, 0))));
        }
        known.put("durationperpiece", List.of(new Meaning(Column.DURATION, 0, true, 1)));
        Map<Column, Integer> ranks = new HashMap<>();
        for (String line : list().lines().filter(line -> !line.startsWith("#")).toList()) {
            String label = line.substring(0, line.indexOf(':'));
            Column column = Objects.requireNonNull(byLabel.get(label.replace(PER_PIECE, "")));
            Meaning meaning =
                    new Meaning(column, 0, label.endsWith(PER_PIECE), ranks.merge(column, 1, Integer::sum) - 1);
            Arrays.stream(line.substring(label.length() + 1).split(",", -1))
                    .forEach(name -> known.computeIfAbsent(Column.key(name), unused -> new ArrayList<>())
                            .add(meaning));
        }
        return known;
    }

    private static String list() {
        try (InputStream in = Objects.requireNonNull(Headings.class.getResourceAsStream("headings.txt"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
