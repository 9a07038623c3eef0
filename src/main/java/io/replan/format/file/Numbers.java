package io.replan.format.file;

import io.replan.format.Words;
import io.replan.shop.BadInputException;

/** The whole numbers of an instance file, in order. Lines that begin with {@code #} are comments. */
final class Numbers {
    private final String text;
    private int at;
    private int line = 1;

    Numbers(String text) {
        this.text = text.replace("\r\n", "\n").replace('\r', '\n');
    }

    /** The next number, which must be within the bounds; {@code what} names it in errors. */
    int next(String what, int least, int most) {
        String word = word();
        if (word.isEmpty()) {
            throw refusal("The file ends where " + what + " should stand. Check the counts at its top.");
        }
        boolean digits = word.length() <= 9 && word.chars().allMatch(digit -> digit >= '0' && digit <= '9');
        int number = digits ? Integer.parseInt(word) : -1;
        if (number < least || number > most) {
            throw refusal("%s cannot be %s. Give a whole number from %s to %s."
                    .formatted(Words.quote(word), what, least, Words.count(most)));
        }
        return number;
    }

    void skipRestOfLine() {
        while (at < text.length() && text.charAt(at) != '\n') {
            at++;
        }
    }

    void expectEnd() {
        String word = word();
        if (!word.isEmpty()) {
            throw refusal(Words.quote(word) + " follows the end of the instance. Check the counts at its top.");
        }
    }

    /** The next run of characters between spaces; empty at the end. */
    String word() {
        while (at < text.length() && (isSpace(text.charAt(at)) || text.charAt(at) == '#')) {
            if (text.charAt(at) == '#') {
                skipRestOfLine();
            } else if (text.charAt(at++) == '\n') {
                line++;
            }
        }
        int from = at;
        while (at < text.length() && !isSpace(text.charAt(at))) {
            at++;
        }
        return text.substring(from, at);
    }

    private static boolean isSpace(char sign) {
        return Character.isWhitespace(sign) || Character.isSpaceChar(sign);
    }

    BadInputException refusal(String message) {
        return new BadInputException("line " + line, message);
    }
}
