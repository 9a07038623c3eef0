package io.replan.web;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;

/** Names files that a browser saves. */
final class Downloads {
    private Downloads() {}

    /** The value of a Content-Disposition header. The name holds users' text, so it is encoded. */
    static String attachment(String name) {
        return "attachment; filename=\"%s\"; filename*=UTF-8''%s"
                .formatted(
                        name.replaceAll("[^A-Za-z0-9._-]", "_"),
                        URLEncoder.encode(name, StandardCharsets.UTF_8)
                                .replace("+", "%20")
                                .replace("*", "%2A"));
    }
}
