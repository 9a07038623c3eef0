package io.replan.web.access;

import io.replan.shop.BadInputException;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** The API tokens, and the browser sessions made from them. No message quotes a setting, which may hold a secret. */
final class Tokens {
    static final Duration SESSION = Duration.ofHours(12);

    private static final Pattern ENTRY = Pattern.compile("([^:\\p{Cc}]{1,100}):([^:]*):(.*)");
    private static final Pattern SECRET = Pattern.compile("[\\x21-\\x7e]{16,512}");
    private static final Pattern COOKIE = Pattern.compile("(\\d{1,12})\\.[\\w-]+");

    private record Token(String secret, Caller caller) {
        @Override
        public String toString() {
            return caller.name();
        }
    }

    private final List<Token> tokens = new ArrayList<>();

    /** Adds entries of the form {@code name:secret:grants}, parted by commas or line ends. */
    void add(String setting, String entries) {
        List<String> each = entries.replace("\uFEFF", "")
                .lines()
                .filter(line -> !line.strip().startsWith("#"))
                .flatMap(line -> Arrays.stream(line.split(",", -1)))
                .map(String::strip)
                .filter(entry -> !entry.isEmpty())
                .toList();
        for (int at = 0; at < each.size(); at++) {
            tokens.add(token(setting + ", entry " + (at + 1), each.get(at)));
        }
    }

    private Token token(String place, String entry) {
        Matcher parts = ENTRY.matcher(entry);
        if (!parts.matches()) {
            throw new BadInputException(place, "Write it as name:secret:roles, such as mes:SECRET:dispatch@plant-a.");
        }
        String secret = parts.group(2);
        if (!SECRET.matcher(secret).matches()) {
            throw new BadInputException(
                    place,
                    "Its secret must be 16 to 512 ASCII characters, with no space. Make one with `openssl rand -hex 24`.");
        }
        if (bySecret(secret) != null) {
            throw new BadInputException(place, "Its secret is that of an earlier entry. Give each its own.");
        }
        List<Grant> grants = new ArrayList<>();
        for (String text : parts.group(3).strip().split("\\s+", -1)) {
            Grant grant = Grant.parse(text);
            if (grant == null) {
                throw new BadInputException(
                        place,
                        "Each of its roles must be read, dispatch or admin, or one of them with @SHOP, parted by spaces.");
            }
            grants.add(grant);
        }
        return new Token(secret, new Caller(parts.group(1), List.copyOf(grants)));
    }

    boolean isEmpty() {
        return tokens.isEmpty();
    }

    @Nullable
    Caller bySecret(String secret) {
        return find(secret, Token::secret);
    }

    /**
     * A cookie's value that stands for a token until it expires. It does not reveal the secret, every instance accepts it,
     * and it ends when the token is taken away.
     */
    static String session(String secret, Instant expires) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(secret.getBytes(StandardCharsets.UTF_8), mac.getAlgorithm()));
            byte[] seal = mac.doFinal(("session " + expires.getEpochSecond()).getBytes(StandardCharsets.UTF_8));
            return expires.getEpochSecond() + "."
                    + Base64.getUrlEncoder().withoutPadding().encodeToString(seal);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every Java has HMAC-SHA256", e);
        }
    }

    @Nullable
    Caller bySession(String cookie, Instant now) {
        Matcher parts = COOKIE.matcher(cookie);
        if (!parts.matches()) {
            return null;
        }
        Instant expires = Instant.ofEpochSecond(Long.parseLong(parts.group(1)));
        return expires.isAfter(now) ? find(cookie, token -> session(token.secret(), expires)) : null;
    }

    /** The time that a comparison takes tells nothing of a secret. */
    private @Nullable Caller find(String given, Function<Token, String> expected) {
        byte[] bytes = given.getBytes(StandardCharsets.UTF_8);
        Caller found = null;
        for (Token token : tokens) {
            if (MessageDigest.isEqual(bytes, expected.apply(token).getBytes(StandardCharsets.UTF_8))) {
                found = token.caller();
            }
        }
        return found;
    }
}
