package io.replan.web.access;

import io.replan.format.Words;
import io.vertx.ext.web.RoutingContext;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Tells the operator why callers are refused, which callers are not told. Each cause comes at most once a minute. */
final class RefusalLog {
    private static final Logger LOG = Logger.getLogger(RefusalLog.class);
    private static final int MOST_LINES_A_MINUTE = 100;
    private static final int LONGEST_CAUSE = 500;
    private static final Pattern SIGNED_TOKEN = Pattern.compile("eyJ[\\w.-]+");
    private static final Set<String> SAID = new HashSet<>();
    private static long minute;

    private RefusalLog() {}

    /** Notes why the request has no caller, in case it turns out to need one. */
    static void noteCause(RoutingContext request, String cause) {
        request.put(RefusalLog.class.getName(), cause);
    }

    /** Logs a refusal for want of credentials, and returns it. */
    static Refusal signedOut(RoutingContext request) {
        return logged(request, Refusal.signedOut(), request.get(RefusalLog.class.getName(), "it has no credentials"));
    }

    /** Logs a refusal for want of a role, and returns it. */
    static Refusal tooWeak(RoutingContext request, Caller caller, Role role, @Nullable String shop) {
        String has = caller.grants().stream()
                .map(grant -> grant.role().label() + (grant.shop() == null ? "" : "@" + grant.shop()))
                .collect(Collectors.joining(" "));
        return logged(
                request,
                Refusal.tooWeak(caller, role, shop),
                "%s needs %s, and has %s"
                        .formatted(
                                Words.quote(caller.name()),
                                role.label(),
                                has.isEmpty() ? request.get(RefusalLog.class.getName(), "no role") : has));
    }

    static Refusal logged(RoutingContext request, Refusal refusal, String cause) {
        String line = "Refused %s %s with %d: %s"
                .formatted(
                        request.request().method(),
                        Words.quote(request.normalizedPath()),
                        refusal.status(),
                        harmless(request, cause));
        // Times and counts in a cause do not make it another one.
        if (isNews(harmless(request, cause).replaceAll("[0-9]+", ""))) {
            LOG.warn(line);
        }
        return refusal;
    }

    /** A library's message may quote the credentials. */
    private static String harmless(RoutingContext request, String cause) {
        String header = request.request().getHeader("Authorization");
        String secret =
                header == null ? "" : header.substring(header.indexOf(' ') + 1).strip();
        String text = SIGNED_TOKEN
                .matcher(secret.length() < 8 ? cause : cause.replace(secret, "..."))
                .replaceAll("...");
        return Words.printable(text.substring(0, Math.min(text.length(), LONGEST_CAUSE)));
    }

    private static synchronized boolean isNews(String cause) {
        long now = TimeUnit.NANOSECONDS.toMinutes(System.nanoTime());
        if (now != minute) {
            minute = now;
            SAID.clear();
        }
        return SAID.size() < MOST_LINES_A_MINUTE && SAID.add(cause);
    }
}
