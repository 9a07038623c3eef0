package io.replan.web.access;

import io.replan.format.Words;
import io.replan.shop.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How callers prove who they are. Making one refuses a service that would listen beyond loopback with no way to. */
public final class AccessSettings {
    private static final Pattern LOOPBACK =
            Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[?(::1|0:0:0:0:0:0:0:1)]?", Pattern.CASE_INSENSITIVE);

    private final Tokens tokens = new Tokens();
    private final boolean oidc;
    private final String publicUrl;
    private final Set<String> origins;

    /** {@code setting} answers null for a property that is not set. */
    AccessSettings(Function<String, @Nullable String> setting) {
        Function<String, String> text =
                name -> Objects.requireNonNullElse(setting.apply(name), "").strip();
        tokens.add("REPLAN_ACCESS_TOKENS", text.apply("replan.access.tokens"));
        addTokenFile(text.apply("replan.access.tokens-file"));
        oidc = !text.apply("quarkus.oidc.auth-server-url").isEmpty();
        publicUrl = text.apply("replan.access.public-url").replaceFirst("/$", "");
        if (!publicUrl.matches("(https?://[\\w.:\\[\\]-]+)?")) {
            throw new BadInputException(
                    "REPLAN_ACCESS_PUBLIC_URL",
                    "It is " + Words.quote(publicUrl)
                            + ". Give the address that browsers use, with no path, as in https://replan.example.");
        }
        origins = Arrays.stream((publicUrl + "," + text.apply("replan.access.origins"))
                        .toLowerCase(Locale.ROOT)
                        .split("/?(,|$)", -1))
                .map(String::strip)
                .filter(origin -> !origin.isEmpty())
                .collect(Collectors.toSet());
        String host = text.apply("quarkus.http.host");
        if (isOpen() && !host.isEmpty() && !isLoopback(host)) {
            throw new BadInputException(
                    "QUARKUS_HTTP_HOST",
                    "Listening on " + Words.quote(host) + " needs authentication: set REPLAN_ACCESS_TOKENS to"
                            + " name:secret:dispatch, or QUARKUS_OIDC_AUTH_SERVER_URL to your provider (see docs/access.md).");
        }
    }

    /**
     * Checks the system properties and the environment, so that a mistake shows before any server has started. Returns
     * the settings of Quarkus that follow from them.
     */
    public static Map<String, String> checkAtStart() {
        String url = new AccessSettings(name -> System.getProperty(
                        name, System.getenv(name.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_"))))
                .publicUrl;
        return url.isEmpty()
                ? Map.of()
                : Map.of(
                        "quarkus.oidc.authentication.redirect-path",
                        url + "/api/session/callback",
                        // Quarkus would drop them by a redirect to the host that the proxy calls.
                        "quarkus.oidc.authentication.remove-redirect-parameters",
                        "false",
                        "quarkus.oidc.authentication.cookie-force-secure",
                        String.valueOf(url.startsWith("https:")));
    }

    /** By its text alone: what another name resolves to is in the hands of whoever owns that name. */
    static boolean isLoopback(String host) {
        return LOOPBACK.matcher(host).matches();
    }

    private void addTokenFile(String file) {
        if (file.isEmpty()) {
            return;
        }
        String setting = "REPLAN_ACCESS_TOKENS_FILE";
        try {
            tokens.add(setting, Files.readString(Path.of(file)));
        } catch (IOException e) {
            throw new BadInputException(setting, Words.quote(file) + " cannot be read. Name a text file in UTF-8.");
        }
        if (tokens.isEmpty()) {
            throw new BadInputException(setting, Words.quote(file) + " holds no token. Add a line name:secret:roles.");
        }
    }

    /** Whether everybody who reaches the service may do everything. */
    boolean isOpen() {
        return tokens.isEmpty() && !oidc;
    }

    boolean usesOidc() {
        return oidc;
    }

    Tokens tokens() {
        return tokens;
    }

    /** The origins under which a proxy shows this service, besides that of the Host header. */
    Set<String> origins() {
        return origins;
    }
}
