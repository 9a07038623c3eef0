package io.replan.testing;

import io.replan.format.Json;
import java.util.List;

/** A short life of a small shop, whose plans are easy to work out by hand. */
public final class Story {
    /** 07:00 in Berlin. Order A takes the lathe for an hour and then the mill, and ends half an hour before it is due. */
    private static final String SHOP = """
            {"name": "Turning <b>shop</b>", "timeZone": "Europe/Berlin", "start": "2027-01-04T06:00:00Z",
             "policy": {"improveFor": 0, "timeBudget": "PT0.05S"},
             "calendars": [{"id": "day", "shifts": [{"days": ["mon", "tue"], "from": "07:00", "to": "19:00"}]}],
             "machines": [{"id": "lathe", "calendar": "day"}, {"id": "mill"}],
             "orders": [{"id": "A", "due": "2027-01-04T08:00:00Z", "operations": [
                 {"id": "turn", "duration": 60, "machines": ["lathe"]}, {"id": "cut", "duration": 30, "machines": ["mill"]}]}]}""";

    private Story() {}

    /** Structured events. The third is refused, and each of the others gives a revision when it comes alone. */
    public static List<String> events(String shop) {
        return List.of(
                event(shop, "e1", "shop.defined", "06:00", SHOP),
                event(shop, "e2", "order.arrived", "06:00", """
                        {"id": "=B", "release": "2027-01-04T12:00:00Z", "due": "2027-01-05T12:00:00Z",
                         "operations": [{"id": "cut", "duration": 45, "machines": ["mill"]}]}"""),
                event(shop, "e3", "machine.down", "06:05", "{\"machine\": \"lath\"}"),
                event(
                        shop,
                        "e4",
                        "operation.started",
                        "06:10",
                        "{\"order\": \"A\", \"operation\": \"turn\", \"machine\": \"lathe\"}"),
                event(
                        shop,
                        "e5",
                        "operation.completed",
                        "07:15",
                        "{\"order\": \"A\", \"operation\": \"turn\", \"good\": 1}"),
                event(shop, "e6", "machine.down", "07:15", """
                        {"machine": "lathe", "until": "2027-01-04T09:00:00Z", "reason": "Spindel überhitzt"}"""));
    }

    /** {@code time} is in UTC, on the story's day. */
    public static String event(String shop, String id, String type, String time, String data) {
        return Json.text(Json.object()
                .put("specversion", "1.0")
                .put("source", "story/" + shop)
                .put("id", id)
                .put("type", type)
                .put("subject", shop)
                .put("time", "2027-01-04T" + time + ":00Z")
                .set("data", Json.parse(data, 1)));
    }
}
