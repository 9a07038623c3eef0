package io.replan.format;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.replan.shop.BadInputException;
import io.replan.testing.Solving;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is wrong with a plant's rules is named with its place and a remedy. */
class PlantInputTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'follows': ['c']            |                                                                 | operations[1].follows[0] | comes later in the list
            'follows': ['b']            |                                                                 | operations[1].follows[0] | this operation itself
            'follows': ['z']            |                                                                 | operations[1].follows[0] | no operation "z"
            'after': ['B']              |                                                                 | operations[1].after      | in a cycle
            'after': ['Z']              |                                                                 | operations[1].after[0]   | no order "Z"
            'minWait': 9, 'maxWait': 5  |                                                                 | operations[1].maxWait    | under minWait, 9
            'transfer': 0               |                                                                 | operations[1].transfer   | more than 0
            'needs': {'stel': 1}        | 'resources': [{'id': 'w', 'capacity': 1, 'skills': ['steel']}]  | needs.stel               | Did you mean "steel"
            'consumes': {'barr': 1}     | 'materials': [{'id': 'bar'}]                                    | consumes.barr            | Did you mean "bar"
                                        | 'materials': [{'id': 'bar', 'stock': -1}]                       | materials[0].stock       | too small
                                        | 'resources': [{'id': 'r', 'capacity': 1, 'downtime': []}]       | resources[0].downtime    | Add "kind": "people"
                                        | 'resources': [{'id': 'r', 'staff': [{'capacity': 1}]}]          | resources[0].staff       | Only people have shifts
                                        | 'resources': [{'id': 'r', 'kind': 'people', 'capacity': 1, 'staff': []}] | resources[0].staff | cannot stand beside
                                        | 'objective': 'total-cost', 'costs': {'flow': 0}                 | objective                | nothing has a cost
                                        | 'costs': {'tardines': 1}                                        | costs.tardines           | Did you mean "tardiness"
                                        | 'machines': [{'id': 'm', 'speed': 0}]                           | machines[0].speed        | more than 0
                                        | 'dueTime': '25:00'                                              | dueTime                  | a time of day
                                        | 'setupMatrices': [{'families': ['a', 'b'], 'durations': [[0, 1], [2]]}] | durations[1]     | 1 durations for 2 families
            """)
    void aFaultNamesItsPlaceAndARemedy(String ofOperation, String ofShop, String place, String message) {
        String shop = """
                {'orders': [{'id': 'A', 'operations': [{'id': 'a', 'duration': 1}, {'id': 'b', 'duration': 1%s}, {'id': 'c', 'duration': 1}]},
                            {'id': 'B', 'after': ['A'], 'operations': [{'id': 'a', 'duration': 1}]}]%s}""".formatted(ofOperation == null ? "" : "," + ofOperation, ofShop == null ? "" : "," + ofShop);

        assertThatThrownBy(() -> Solving.shop(shop))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(place, message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'quantity': 10, 'minBatch': 4, 'maxBatch': 4 | cannot be split into batches of 4 to 4
            'quantity': 10, 'minBatch': 5, 'maxBatch': 4 | under minBatch
            'quantity': 1.0001                           | over 3 decimals
            'quantity': 1e8, 'maxBatch': 0.001           | REPLAN_LIMITS_OPEN_TASKS
            """)
    void soDoesABatchThatCannotBe(String fields, String message) {
        assertThatThrownBy(() -> Solving.shop(
                        "{'orders': [{'id': 'A', " + fields + ", 'operations': [{'id': 'a', 'duration': 1}]}]}"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }
}
