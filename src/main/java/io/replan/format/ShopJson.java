package io.replan.format;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.shop.Shop;

/** The contract's shop document, with added fields for the clock and for progress, so that a whole state fits it. */
public final class ShopJson {
    private ShopJson() {}

    /** Reads and checks a user's shop, or throws {@link BadInputException} with all its faults. */
    public static Shop read(JsonNode document, long defaultStart) {
        return read(document, defaultStart, Places.NONE);
    }

    /** The same for a document that was made from other files: its faults name their place in those. */
    public static Shop read(JsonNode document, long defaultStart, Places places) {
        Field shop = Field.root("", document, places);
        return shop.finish(ShopReader.read(shop, defaultStart, Long.MIN_VALUE));
    }

    /** Reads what {@link #write} wrote, to an equal shop, whatever the limits are today. */
    public static Shop readStored(byte[] document) {
        Field shop = Field.trustedRoot(Json.parseStored(document));
        return shop.finish(ShopReader.read(shop, 0, Long.MIN_VALUE));
    }

    /** One line of UTF-8, which {@link #read} accepts too. Equal shops, listed in the same order, give equal bytes. */
    public static byte[] write(Shop shop) {
        return Json.write(json -> {
            Output out = new Output(json);
            out.object(null, shop, new ShopWriter(out, shop.unit())::shop);
        });
    }
}
