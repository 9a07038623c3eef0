package io.replan.store.history;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Iso;
import io.replan.format.Json;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Jdbi;

/** Finds a shop's finished and cancelled orders, each with the revision at which its tasks left the plan. */
public record ClosedOrderSearch(Jdbi database) {
    private static final int MOST = 50;

    /** Those whose id holds a text, the highest ids first. */
    public ObjectNode find(String shop, String text) {
        List<ObjectNode> found = database.withHandle(handle -> handle.select("""
                        SELECT id, closure FROM closed_order WHERE shop = ? AND strpos(lower(id), lower(?)) > 0
                        ORDER BY lower(id) = lower(?) DESC, length(id) DESC, id DESC LIMIT ?""", shop, text, text, MOST + 1)
                .map((row, unused) -> Json.object()
                        .put("id", row.getString("id"))
                        .put("closure", row.getString("closure").toLowerCase(Locale.ROOT)))
                .list());
        List<ObjectNode> orders = found.subList(0, Math.min(MOST, found.size()));
        Map<Integer, List<ObjectNode>> byHash = orders.stream()
                .collect(
                        Collectors.groupingBy(order -> order.path("id").asText().hashCode()));
        if (!orders.isEmpty()) {
            database.useHandle(handle -> handle.createQuery("""
                            SELECT code, max(revision) AS revision, (array_agg(as_of ORDER BY revision DESC))[1] AS as_of
                            FROM history_revision, unnest(orders_changed) code
                            WHERE shop = :shop AND orders_changed && :codes AND code = ANY (:codes) GROUP BY code""")
                    .bind("shop", shop)
                    .bindArray("codes", Integer.class, byHash.keySet())
                    .map((row, unused) -> Map.entry(
                            row.getInt("code"),
                            Json.object()
                                    .put("revision", row.getLong("revision"))
                                    .put("asOf", Iso.instant(row.getLong("as_of")))))
                    .forEach(left -> byHash.getOrDefault(left.getKey(), List.of())
                            .forEach(order -> order.setAll(left.getValue()))));
        }
        ObjectNode answer = Json.object().put("more", found.size() > MOST);
        answer.putArray("orders").addAll(orders);
        return answer;
    }
}
