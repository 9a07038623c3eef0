package io.replan.shop;

import java.math.BigDecimal;
import java.util.Map;

/**
 * What an operation takes and gives, besides its machine and its {@code needs}.
 *
 * @param setupNeeds resource or skill to amount, held for the setup alone
 * @param space how much of an oven each piece fills
 * @param consumes material to the amount for each piece, taken at the start
 * @param produces material to the amount for each good piece, given at the end
 */
public record Usage(
        Map<String, BigDecimal> setupNeeds,
        BigDecimal space,
        Map<String, BigDecimal> consumes,
        Map<String, BigDecimal> produces) {

    public static final Usage PLAIN = new Usage(Map.of(), BigDecimal.ONE, Map.of(), Map.of());
}
