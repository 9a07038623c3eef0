package io.replan.format.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.format.ScheduleJson;
import io.replan.format.ShopJson;
import io.replan.format.report.internal.ClosedTimes;
import io.replan.schedule.Schedule;
import io.replan.shop.Shop;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A schedule as one HTML file that needs nothing else: the board's own modules and styles, with the plan inside. */
public final class GanttPage {
    private static final String RESOURCES = "/META-INF/resources/";
    private static final String FIRST_MODULE = "board/page.js";
    private static final Pattern IMPORT = Pattern.compile("(?m)^(import .* from ')([^']+)';$");

    private static final String PAGE = """
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Replan</title>
            <style>%s</style>
            <script type="importmap">%s</script>
            <script type="application/json" id="plan">%s</script>
            <script type="module">import '%s';</script>
            </head>
            <body><noscript>This chart needs JavaScript.</noscript></body>
            </html>
            """;

    private GanttPage() {}

    /** The page, in UTF-8. */
    public static byte[] write(Schedule schedule, Shop shop) {
        ObjectNode importMap = Json.object();
        embed(FIRST_MODULE, importMap.putObject("imports"));
        ObjectNode plan = Json.object();
        plan.set("schedule", Json.parseStored(ScheduleJson.write(schedule)));
        plan.set("state", Json.parseStored(ShopJson.write(shop)));
        plan.set("workingTime", ClosedTimes.around(schedule, shop));
        // In JSON a "<" can only be inside a string. Escaped, no name can end the script element.
        String data = Json.text(plan).replace("<", "\\u003c");
        String style = resource("board/style/base.css") + resource("board/style/plan.css");
        return PAGE.formatted(style, Json.text(importMap), data, FIRST_MODULE).getBytes(StandardCharsets.UTF_8);
    }

    /** Adds a module and all that it imports. A data address has no folder, so imports are renamed to full paths. */
    private static void embed(String module, ObjectNode imports) {
        if (imports.has(module)) {
            return;
        }
        imports.putNull(module);
        String source = IMPORT.matcher(resource(module)).replaceAll(found -> {
            String imported = URI.create(module).resolve(found.group(2)).toString();
            embed(imported, imports);
            return Matcher.quoteReplacement(found.group(1) + imported + "';");
        });
        imports.put(
                module,
                "data:text/javascript;charset=utf-8;base64,"
                        + Base64.getEncoder().encodeToString(source.getBytes(StandardCharsets.UTF_8)));
    }

    private static String resource(String path) {
        try (InputStream in = GanttPage.class.getResourceAsStream(RESOURCES + path)) {
            return new String(Objects.requireNonNull(in, path).readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
