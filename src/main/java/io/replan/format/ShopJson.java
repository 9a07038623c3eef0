package io.replan.format;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.shop.Shop;

/** The contract's shop document, with added fields for the clock and for progress, so that a whole state fits it. */
public final class ShopJson {
    private ShopJson() {}

    /** Reads and checks a user's shop, or throws {@link BadInputException} with all its faults. */
    public static Shop read(JsonNode document, long defaultStart) {
        throw new UnsupportedOperationException("SKELETON");
    }

    /** Reads what {@link #write} wrote, to an equal shop, whatever the limits are today. */
    public static Shop readStored(byte[] document) {
        throw new UnsupportedOperationException("SKELETON");
    }

    /** One line of UTF-8, which {@link #read} accepts too. Equal shops give equal bytes. */
    public static byte[] write(Shop shop) {
        throw new UnsupportedOperationException("SKELETON");
    }
}
