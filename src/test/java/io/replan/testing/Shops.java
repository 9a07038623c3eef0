package io.replan.testing;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.ShopJson;
import io.replan.shop.Shop;
import java.util.List;

/** Seeded shops of six families, at any size. {@link ShopDocuments} has the same as JSON. */
public final class Shops {
    public static final List<String> FAMILIES = List.of("rigs", "due", "server", "batches", "resources", "plant");

    private Shops() {}

    /** A family at its standard size. */
    public static Shop of(String family, long seed) {
        return read(new ShopDocuments(seed).standard(family));
    }

    /** Unrelated machines with release dates; makespan. */
    public static Shop rigs(long seed, int orders, int machines) {
        return read(new ShopDocuments(seed).rigs(orders, machines));
    }

    /** Identical machines with their own start times and one due date; total tardiness. */
    public static Shop due(long seed, int orders, int machines) {
        return read(new ShopDocuments(seed).due(orders, machines));
    }

    /** Two identical machines loaded by one robot; total completion. Loading takes up to {@code load} times the work. */
    public static Shop server(long seed, int orders, double load) {
        return read(new ShopDocuments(seed).server(orders, load));
    }

    /** A flow line whose orders may be split, with changeovers; makespan. */
    public static Shop batches(long seed, int orders, int quantity, int machines) {
        return batches(seed, orders, quantity, machines, 4, 4);
    }

    /** The same, where a piece takes 2 to twice {@code spread} minutes, and a changeover 2 to twice {@code setupSpread}. */
    public static Shop batches(long seed, int orders, int quantity, int machines, int spread, int setupSpread) {
        return read(new ShopDocuments(seed).batches(orders, quantity, machines, spread, setupSpread));
    }

    /** Chains of operations that share resources and need no machine; makespan. */
    public static Shop resources(long seed, int orders, int steps, int kinds) {
        return read(new ShopDocuments(seed).resources(orders, steps, kinds));
    }

    /** Work centres, changeovers, and optionally shifts, a setup crew and a crane; weighted tardiness. */
    public static Shop plant(long seed, int orders, int machines, boolean shifts, boolean crews) {
        return read(new ShopDocuments(seed).plant(orders, machines, shifts, crews));
    }

    public static Shop read(JsonNode document) {
        return ShopJson.read(document, 0);
    }
}
