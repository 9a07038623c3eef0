package io.replan.event;

import io.replan.shop.BadInputException;
import io.replan.shop.Material;
import io.replan.shop.Shop;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** Applies the events about materials. */
record MaterialEvents(Ledger ledger) {

    void change(Event.MaterialChanged change) {
        Material was = ledger.shop().materials().get(change.id());
        Material material = was != null ? was : new Material(change.id(), BigDecimal.ZERO, List.of(), null);
        if (change.receipts() != null) {
            material = material.withReceipts(change.receipts());
        }
        if (change.stock() != null && material.countedAt() != null && ledger.time < material.countedAt()) {
            ledger.warn("%s has been counted since, at %s, so this count changes nothing."
                    .formatted(change.id(), ledger.shop().localTime(material.countedAt())));
        } else if (change.stock() != null) {
            material = new Material(change.id(), BigDecimal.ZERO, material.receipts(), ledger.time)
                    .withStock(change.stock().add(new StockBook(ledger).since(change.id(), ledger.time)));
        }
        ledger.put(material);
        if (was == null
                || was.stock().compareTo(material.stock()) != 0
                || !was.receipts().equals(material.receipts())) {
            ledger.note(Effect.UPSETS_PLAN);
        }
    }

    /** What is left of a part-delivered receipt stays expected. */
    void receive(Event.MaterialReceived delivery) {
        Material material = ledger.shop().materials().get(delivery.material());
        if (material == null) {
            throw new BadInputException(
                    "data.material",
                    "The shop has no material \"%s\". Check the id, or send material.changed first."
                            .formatted(delivery.material()));
        }
        String fulfilled = delivery.receipt();
        List<Material.Receipt> receipts = new ArrayList<>();
        for (Material.Receipt receipt : material.receipts()) {
            Material.Receipt left =
                    fulfilled != null && fulfilled.equals(receipt.id()) ? receipt.less(delivery.quantity()) : receipt;
            if (left.quantity().signum() > 0) {
                receipts.add(left);
            }
        }
        if (fulfilled != null && material.receipts().stream().noneMatch(receipt -> fulfilled.equals(receipt.id()))) {
            ledger.warn(
                    "%s expects no receipt \"%s\". The delivery is booked, and its other receipts are still expected. If it was one of those, correct them with material.changed."
                            .formatted(material.id(), fulfilled));
        }
        ledger.put(material.withReceipts(receipts));
        new StockBook(ledger).book(material.id(), ledger.time, delivery.quantity());
        ledger.note(Effect.UPSETS_PLAN);
    }

    /** Warns of each stock that has just gone below zero. */
    void warnOfOverdrawn(Shop before) {
        for (Material material : ledger.shop().materials().values()) {
            Material was = before.materials().get(material.id());
            if (material.stock().signum() < 0 && was != null && was.stock().signum() >= 0) {
                ledger.warn(
                        "Begun work has taken %s more of %s than was in stock. Report what has been received, or send a count."
                                .formatted(material.stock().negate().toPlainString(), material.id()));
            }
        }
    }
}
