package io.replan.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.replan.shop.BadInputException;
import io.replan.shop.Shop;
import io.replan.testing.Shops;
import io.replan.testing.Solving;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShopJsonTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'relase': 5, 'operations': [OP]                               | orders[0].relase    | Did you mean "release"
            'operations': [{'id': 'o', 'machines': ['sew'], 'duration': 1}] | machines[0]         | Did you mean "saw"
            'operations': [OP, OP]                                        | operations[1].id    | used twice
            'operations': [{'id': 'o', 'duration': -3}]                   | operations[0].duration | -3 is negative
            'operations': [{'id': 'o', 'duration': 'P1M'}]                | operations[0].duration | months or years
            'after': ['A'], 'operations': [OP]                            | orders[0].after     | "A"
            'quantity': 1e12, 'operations': [OP]                          | orders[0].quantity  | too large
            'due': 'soon', 'operations': [OP]                             | orders[0].due       | "soon"
            """)
    void aFaultNamesItsPlaceAndValue(String fields, String place, String message) {
        String order = fields.replace("OP", "{'id': 'o', 'duration': 1}");
        assertThatThrownBy(() -> Solving.shop("{'machines': [{'id': 'saw'}], 'orders': [{'id': 'A', " + order + "}]}"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(place, message);
    }

    @Test
    void aCycleNamesItsOrders() {
        String order = "{'id': '%s', 'after': ['%s'], 'operations': [{'id': 'o', 'duration': 1}]}";
        assertThatThrownBy(() -> Solving.shop("{'orders': %s}"
                        .formatted(List.of(
                                order.formatted("A", "B"), order.formatted("B", "C"), order.formatted("C", "A")))))
                .hasMessageContainingAll("after", "\"A\"", "\"B\"", "\"C\"");
    }

    @Test
    void whatIsWrittenReadsBackTheSame() {
        for (String family : Shops.FAMILIES) {
            Shop shop = Shops.of(family, 1);
            assertThat(ShopJson.readStored(ShopJson.write(shop))).isEqualTo(shop);
        }
    }
}
