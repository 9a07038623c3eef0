package io.replan.format;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.shop.Quantity;
import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The wording that error messages share. */
public final class Words {
    private static final int LONGEST_QUOTE = 60;
    private static final int MOST_LISTED = 12;
    private static final int MOST_COMPARED = 5000;

    private Words() {}

    /** A user's text in quotes, shortened, and safe to print, log and store. */
    public static String quote(String text) {
        boolean cut = text.length() > LONGEST_QUOTE;
        return '"' + printable(cut ? text.substring(0, LONGEST_QUOTE) + "..." : text) + '"';
    }

    /** The text with control characters and halves of surrogate pairs written as escapes. */
    public static String printable(String text) {
        StringBuilder shown = new StringBuilder(text.length());
        text.codePoints().forEach(point -> {
            if (isPrintable(point)) {
                shown.appendCodePoint(point);
            } else {
                shown.append("\\u%04x".formatted(point));
            }
        });
        return shown.toString();
    }

    static boolean isPrintable(int codePoint) {
        return !Character.isISOControl(codePoint)
                && (codePoint < Character.MIN_SURROGATE || codePoint > Character.MAX_SURROGATE);
    }

    static String show(JsonNode value) {
        if (value.isTextual()) {
            return quote(value.textValue());
        }
        if (value.isContainerNode()) {
            return value.isArray() ? "a list" : "an object";
        }
        String text = value.asText();
        return text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    }

    /** A count with its thousands marked, whatever the locale. */
    public static String count(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    /** The remedy for an unknown name: the nearest known one, or else some of them. */
    public static String suggest(String given, Collection<String> known) {
        String nearest = nearest(given, known);
        if (nearest != null) {
            return "Did you mean " + quote(nearest) + "?";
        }
        if (known.isEmpty()) {
            return "There are none: add it first.";
        }
        return known.stream()
                .limit(MOST_LISTED)
                .map(Words::quote)
                .collect(Collectors.joining(", ", "Use one of ", known.size() > MOST_LISTED ? " and others." : "."));
    }

    /** The known name that {@code given} is most likely a slip for; null where none is close. */
    public static @Nullable String nearest(String given, Collection<String> known) {
        if (given.length() > LONGEST_QUOTE) {
            return null;
        }
        String wanted = given.toLowerCase(Locale.ROOT);
        int allowed = Math.max(1, (wanted.length() + 1) / 3);
        int least = allowed + 1;
        String best = null;
        for (String name : known.stream().limit(MOST_COMPARED).toList()) {
            String candidate = name.toLowerCase(Locale.ROOT);
            int edits = Math.abs(candidate.length() - wanted.length()) < least ? edits(wanted, candidate) : least;
            if (Math.min(wanted.length(), candidate.length()) >= 3
                    && (wanted.startsWith(candidate) || candidate.startsWith(wanted))) {
                edits = Math.min(edits, allowed);
            }
            if (edits < least) {
                least = edits;
                best = name;
            }
        }
        return best;
    }

    /** Insertions, deletions, replacements and swaps of neighbours. */
    private static int edits(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replace, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }

    static String count(Quantity quantity) {
        return quantity.isWhole() ? count(quantity.decimal().longValue()) : quantity.toString();
    }
}
