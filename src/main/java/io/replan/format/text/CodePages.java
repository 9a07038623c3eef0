package io.replan.format.text;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Tells Windows-1251 from Windows-1252, and both from other code pages, by whether the text then reads as words. A
 * Cyrillic word has no ASCII letter in it, and a Western one has few others.
 */
final class CodePages {
    static final Charset WESTERN = Charset.forName("windows-1252");
    static final Charset CYRILLIC = Charset.forName("windows-1251");

    private static final Pattern WORD = Pattern.compile("\\p{L}+");

    /** The signs that have the same byte in both pages. */
    private static final String COMMON_SIGNS = "\u00A0«»°±·§©®µ–—‘’‚“”„…•™";

    /** About 70% of Russian text, and under 40% of Greek or KOI8-R text read as Windows-1251. */
    private static final String FREQUENT_CYRILLIC = "оеаинтсрвлкі";

    /** These have the same bytes in the Central European page, so they cannot be misread. */
    private static final String SAFE_LATIN = "áâäçéëíîóôöúüß";

    private static final String BORROWED_LATIN = "äéöüß";

    /** French, Spanish, Portuguese, Italian and the Nordic languages. Czech read as Windows-1252 fits none of them. */
    private static final List<String> ALPHABETS = List.of("àâçèêëîïôùûœ", "áíñóúºª", "àáâãçêíóôõúºª", "àèìòù", "åæø");

    private CodePages() {}

    static boolean isLetter(byte code) {
        return code < 0 || Character.isLetter(code);
    }

    /** Null unless exactly one of the two pages gives plausible text. */
    static @Nullable Charset infer(byte[] file) {
        boolean cyrillic = readsAsCyrillic(new String(file, CYRILLIC));
        if (cyrillic == readsAsWestern(new String(file, WESTERN))) {
            return null;
        }
        return cyrillic ? CYRILLIC : WESTERN;
    }

    private static boolean readsAsCyrillic(String text) {
        Set<String> words = foreignWords(text);
        String letters = String.join("", words).toLowerCase(Locale.ROOT);
        long frequent = letters.chars()
                .filter(letter -> FREQUENT_CYRILLIC.indexOf(letter) >= 0)
                .count();
        return hasOnlySigns(text, COMMON_SIGNS + "№")
                && words.stream()
                        .allMatch(word -> word.chars().allMatch(letter -> letter > 127) && !hasStrayCapital(word))
                && words.stream().anyMatch(word -> word.length() >= 3)
                && 2 * frequent >= letters.length();
    }

    private static boolean readsAsWestern(String text) {
        Set<String> words = foreignWords(text);
        String accents = String.join("", words).toLowerCase(Locale.ROOT).replaceAll("\\p{ASCII}", "");
        boolean oneLanguage = isWithin(accents, SAFE_LATIN)
                || ALPHABETS.stream().anyMatch(alphabet -> isWithin(accents, alphabet + BORROWED_LATIN));
        // An accent alone, as in "é", may as well be a Cyrillic letter.
        boolean evident = words.isEmpty()
                || words.stream()
                        .anyMatch(word ->
                                word.chars().filter(letter -> letter < 128).count() >= 2);
        return hasOnlySigns(text, COMMON_SIGNS + "€×²½¼¿")
                && oneLanguage
                && evident
                && words.stream().noneMatch(word -> word.matches(".*\\P{ASCII}{3}.*"));
    }

    private static Set<String> foreignWords(String text) {
        return WORD.matcher(text.replace('µ', ' '))
                .results()
                .map(MatchResult::group)
                .filter(word -> word.chars().anyMatch(letter -> letter > 127))
                .collect(Collectors.toSet());
    }

    private static boolean hasOnlySigns(String text, String signs) {
        return text.chars().allMatch(sign -> sign < 128 || Character.isLetter(sign) || signs.indexOf(sign) >= 0);
    }

    private static boolean isWithin(String letters, String alphabet) {
        return letters.chars().allMatch(letter -> alphabet.indexOf(letter) >= 0);
    }

    /** Two-byte encodings, read one byte at a time, scatter capitals through their words. */
    private static boolean hasStrayCapital(String word) {
        return word.matches(".*\\p{Ll}\\p{Lu}\\p{Lu}.*|.*\\p{Ll}\\p{Lu}");
    }
}
