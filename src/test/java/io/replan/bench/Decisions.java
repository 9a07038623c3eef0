package io.replan.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.testing.RunningService;
import io.replan.testing.ShopDocuments;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * How long a planner waits for a promise, for risk, and for a drag's preview, over HTTP from {@code replan serve} with
 * nothing configured. Argument: a shop's file, with a start. By default, a plant of 1,000 tasks with shifts and crews.
 */
public final class Decisions {
    private static final String SHOP = "/api/shops/decisions";
    private static final String ROW = "%-18s %8s %8s %8s   %s%n";
    private static final int CALLS = 15;

    private final RunningService service;

    private Decisions(RunningService service) {
        this.service = service;
    }

    public static void main(String... arguments) throws IOException {
        ObjectNode shop = arguments.length > 0
                ? (ObjectNode) Json.parse(Files.readAllBytes(Path.of(arguments[0])))
                : new ShopDocuments(1).plant(260, 24, true, true);
        shop.withObjectProperty("policy").put("improveFor", "PT3S");
        try (RunningService service = RunningService.launch(Map.of()).awaitReady()) {
            ObjectNode defined =
                    Json.object().put("source", "bench").put("id", "1").put("type", "shop.defined");
            defined.set("time", shop.path("start"));
            service.post(SHOP + "/events", Json.text(defined.set("data", shop)));
            service.awaitRevision("decisions", 1);
            Thread.sleep(5000);
            new Decisions(service).measure();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void measure() {
        JsonNode orders = json(service.get(SHOP)).path("orders");
        List<JsonNode> tasks = json(service.get(SHOP + "/schedule"))
                .path("tasks")
                .valueStream()
                .toList();
        System.out.printf("%d orders, %d tasks; %d calls of each%n", orders.size(), tasks.size(), CALLS);
        System.out.printf(ROW, "milliseconds", "first", "median", "slowest", "target");
        IntFunction<ObjectNode> rush = call -> {
            ObjectNode order = orders.get(call * 7 % orders.size()).deepCopy();
            return order.put("id", "rush").remove(List.of("release", "due", "after"));
        };
        time("drag's preview", 300, call -> {
            JsonNode task = tasks.get(call * 13 % tasks.size());
            ObjectNode pin = task.<ObjectNode>deepCopy().retain("order", "operation", "batch", "machine");
            pin.put(
                    "start",
                    Instant.parse(task.path("start").asText())
                            .plusSeconds(86_400)
                            .toString());
            return () -> whatIf("operation.pinned", pin);
        });
        time("risk, 1,000 runs", 1000, call -> () -> service.get(SHOP + "/risk?seed=" + call));
        List<JsonNode> promises =
                time("promise", 500, call -> () -> service.post(SHOP + "/promise", Json.text(rush.apply(call))));
        int kept = 0;
        for (int call = 0; call < CALLS; call++) {
            JsonNode promise = promises.get(call);
            System.err.printf(
                    "earliest %s, harming %d; harmless %s%n",
                    promise.at("/earliest/end"), promise.at("/earliest/harms").size(), promise.at("/harmless/end"));
            ObjectNode order = rush.apply(call).put("weight", 5).set("due", promise.at("/harmless/end"));
            kept += promise.has("harmless")
                            && !json(whatIf("order.arrived", order))
                                    .path("becomeLate")
                                    .findValuesAsText("id")
                                    .contains("rush")
                    ? 1
                    : 0;
        }
        System.out.printf(
                "Sent with its harmless date and a weight of 5, the order is planned on time in %d of %d.%n",
                kept, CALLS);
    }

    private HttpResponse<String> whatIf(String type, JsonNode data) {
        return service.post(
                SHOP + "/what-if?workingTime=true",
                Json.text(Json.object().put("type", type).set("data", data)));
    }

    private static List<JsonNode> time(String name, int target, IntFunction<Supplier<HttpResponse<String>>> requests) {
        long[] millis = new long[CALLS];
        JsonNode[] answers = new JsonNode[CALLS];
        for (int call = 0; call < CALLS; call++) {
            Supplier<HttpResponse<String>> request = requests.apply(call);
            long began = System.nanoTime();
            HttpResponse<String> response = request.get();
            millis[call] = (System.nanoTime() - began) / 1_000_000;
            answers[call] = json(response);
        }
        long first = millis[0];
        Arrays.sort(millis, 1, CALLS);
        System.out.printf(ROW, name, first, millis[CALLS / 2], millis[CALLS - 1], "under " + target);
        return List.of(answers);
    }

    private static JsonNode json(HttpResponse<String> response) {
        JsonNode answer = Json.parse(response.body(), 1);
        if (response.statusCode() != 200 || !answer.path("rejected").isEmpty()) {
            throw new IllegalStateException(response.uri() + ": " + answer.path("error") + answer.path("rejected"));
        }
        return answer;
    }
}
