package io.replan.format.sheet;

import java.time.DayOfWeek;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The English, German and Russian words that stand in cells. */
final class Lexicon {
    private static final List<Locale> LANGUAGES = List.of(Locale.ENGLISH, Locale.GERMAN, Locale.forLanguageTag("ru"));

    private static final Set<String> SECONDS =
            words("s sec secs second seconds sek sekunde sekunden с сек секунд секунды");
    private static final Set<String> MINUTES =
            words("m min mins minute minutes minuten м мин минут минуты минута минутах");
    private static final Set<String> HOURS =
            words("h hr hrs hour hours std stunde stunden ч час часа часы часов часах нч");
    private static final Set<String> DAYS = words("d day days tag tage tagen д дн день дня дни дней днях сут");
    private static final Set<String> PIECES =
            words("pc pcs pce piece pieces ea each unit units st stk stck stück шт штук");
    private static final Set<String> YES = words("yes y true 1 x ja j wahr да истина");
    private static final Set<String> NO = words("no n false 0 nein falsch нет ложь");
    private static final Set<String> DAILY = words("daily täglich ежедневно");

    private static final String TOTAL_WORD =
            "(grand |sub-? ?)?totals?|sum|(gesamt|zwischen)?(summe|ergebnis)|gesamt|insgesamt|(общий )?итого?|всего";
    private static final Pattern TOTAL =
            Pattern.compile("(?iu)(" + TOTAL_WORD + ")([ :].{0,80})?|.{1,80} (" + TOTAL_WORD + "):?|\\*{1,3}");

    private static final List<Set<String>> WEEKDAYS = names(
            DayOfWeek.values(),
            (day, language) -> List.of(
                    day.getDisplayName(TextStyle.FULL, language), day.getDisplayName(TextStyle.SHORT, language)));
    private static final List<Set<String>> MONTHS = names(
            Month.values(),
            (month, language) -> List.of(
                    month.getDisplayName(TextStyle.FULL, language),
                    month.getDisplayName(TextStyle.FULL_STANDALONE, language),
                    month == Month.MARCH ? "Mrz" : ""));

    private Lexicon() {}

    /** The seconds of a unit's name, or 0. */
    static long unit(String name) {
        String key = Column.key(name);
        if (SECONDS.contains(key)) {
            return 1;
        } else if (MINUTES.contains(key)) {
            return 60;
        }
        return HOURS.contains(key) ? 3600 : DAYS.contains(key) ? 86_400 : 0;
    }

    static String sign(long unit) {
        return unit == 1 ? "s" : unit == 60 ? "min" : unit == 3600 ? "h" : "d";
    }

    static boolean isPieces(String name) {
        return PIECES.contains(Column.key(name));
    }

    static @Nullable Boolean flag(String text) {
        String word = text.toLowerCase(Locale.ROOT);
        return YES.contains(word) ? Boolean.TRUE : NO.contains(word) ? Boolean.FALSE : null;
    }

    static boolean isDaily(String text) {
        return DAILY.contains(Column.key(text));
    }

    static boolean isTotal(String text) {
        return TOTAL.matcher(text).matches();
    }

    /** The word alone, with no name beside it. */
    static boolean isOnlyTotal(String text) {
        return text.matches("(?iu)(" + TOTAL_WORD + "):?");
    }

    static @Nullable DayOfWeek day(String name) {
        int index = begunBy(name, 2, WEEKDAYS);
        return index < 0 ? null : DayOfWeek.of(index + 1);
    }

    static @Nullable Month month(String name) {
        int index = begunBy(name, 3, MONTHS);
        return index < 0 ? null : Month.of(index + 1);
    }

    private static int begunBy(String name, int least, List<Set<String>> names) {
        String key = Column.key(name);
        for (int index = 0; key.length() >= least && index < names.size(); index++) {
            if (names.get(index).stream().anyMatch(known -> known.startsWith(key))) {
                return index;
            }
        }
        return -1;
    }

    private static <T> List<Set<String>> names(T[] things, BiFunction<T, Locale, List<String>> namesOf) {
        return Arrays.stream(things)
                .map(thing -> LANGUAGES.stream()
                        .flatMap(language -> namesOf.apply(thing, language).stream())
                        .map(Column::key)
                        .collect(Collectors.toSet()))
                .toList();
    }

    static Set<String> words(String list) {
        return Arrays.stream(list.split(" ", -1)).map(Column::key).collect(Collectors.toSet());
    }
}
