package io.replan.web.access;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A role, written {@code dispatch} or {@code dispatch@plant-a}.
 *
 * @param shop null for every shop
 */
public record Grant(Role role, @Nullable String shop) {
    private static final Pattern TEXT = Pattern.compile("(read|dispatch|admin)(?:@((?:[^%]|%\\p{XDigit}{2})++))?");

    /** Null for text that is no grant. The shop's id may be percent-encoded. */
    static @Nullable Grant parse(String text) {
        Matcher parts = TEXT.matcher(text);
        if (!parts.matches()) {
            return null;
        }
        String shop = parts.group(2);
        return new Grant(
                Role.valueOf(parts.group(1).toUpperCase(Locale.ROOT)),
                shop == null ? null : URLDecoder.decode(shop.replace("+", "%2B"), StandardCharsets.UTF_8));
    }
}
