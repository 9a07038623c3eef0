package io.replan.format.sheet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.replan.format.file.FileOptions;
import io.replan.format.file.ShopFile;
import io.replan.format.file.ShopFiles;
import io.replan.testing.LiveShop;
import io.replan.testing.Solving;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tables and columns for waits, people, ovens, materials and costs. */
class PlantSheetsTest {
    private final Map<String, String> tables = new TreeMap<>(Map.of(
            "operations", """
                    order;operation;machine;duration;quantity;max batch;follows;min wait (h);max wait;transfer;needs;setup needs;space;consumes;produces;operation family;operation calendar;operation release;operation after
                    A;cut;saw;5;12,5;10;;;;;weld: 0,5;setter;;bar: 0,25;chips: 2;;;;B
                    A;label;;9;;;none;;;;;;;;;;early;05.01.2027;
                    A;bake;oven;60;;;cut|label;1,5;2 h;;;;0,5;;;hot;;;
                    B;cut;saw;5;8;;;;;;;;;;;;;;
                    B;trim;saw;5;;;;;;2;;;;;;;;;""",
            "machines",
                    "machine;speed;cost;oven capacity;needs;setup needs;capacity\nsaw;1,25;0,2;;crew: 0,5;setter;8\noven;;;90;;;24",
            "shifts", "calendar;from;to\nearly;6:00;14:00\nlate;14:00;22:00",
            "resources",
                    "resource;capacity;kind;calendar;skills\ncrew;2;;early;weld\ncrew;1;;late;\nsetter;1;Personal;;\ncrane;1;;;",
            "downtime", "machine;from;to\nsetter;06.01.2027;06.01.2027",
            "materials", "material;stock\nbar;1.200,5\nchips;",
            "receipts", "material;date;quantity;receipt\nbar;07.01.2027;50;PO-1",
            "costs", "cost;rate\nLate order;240\nflow;0,05"));

    @Test
    void theyAreTheirJson() {
        assertThat(read().shop()).isEqualTo(Solving.shop("""
                {'costs': {'lateOrder': 240, 'flow': 0.05},
                 'calendars': [{'id': 'early', 'shifts': [{'from': '06:00', 'to': '14:00'}]}, {'id': 'late', 'shifts': [{'from': '14:00', 'to': '22:00'}]}],
                 'machines': [{'id': 'saw', 'speed': 1.25, 'cost': 0.2, 'needs': {'crew': 0.5}, 'setupNeeds': {'setter': 1}}, {'id': 'oven', 'capacity': 90}],
                 'resources': [
                   {'id': 'crew', 'kind': 'people', 'skills': ['weld'], 'staff': [{'calendar': 'early', 'capacity': 2}, {'calendar': 'late', 'capacity': 1}]},
                   {'id': 'setter', 'kind': 'people', 'capacity': 1, 'downtime': [{'from': '2027-01-06', 'until': '2027-01-07'}]},
                   {'id': 'crane', 'capacity': 1}],
                 'materials': [{'id': 'bar', 'stock': 1200.5, 'receipts': [{'id': 'PO-1', 'at': '2027-01-07', 'quantity': 50}]}, {'id': 'chips'}],
                 'orders': [
                   {'id': 'A', 'quantity': 12.5, 'maxBatch': 10, 'operations': [
                     {'id': 'cut', 'machines': ['saw'], 'duration': 5, 'needs': {'weld': 0.5}, 'setupNeeds': {'setter': 1},
                      'consumes': {'bar': 0.25}, 'produces': {'chips': 2}, 'after': ['B']},
                     {'id': 'label', 'duration': 9, 'follows': [], 'calendar': 'early', 'release': '2027-01-05'},
                     {'id': 'bake', 'machines': ['oven'], 'duration': 60, 'follows': ['cut', 'label'], 'minWait': 90, 'maxWait': 120,
                      'space': 0.5, 'family': 'hot'}]},
                   {'id': 'B', 'quantity': 8, 'operations': [
                     {'id': 'cut', 'machines': ['saw'], 'duration': 5}, {'id': 'trim', 'machines': ['saw'], 'duration': 5, 'transfer': 2}]}]}"""));
        assertThat(read().notes()).contains("machines.csv: These columns are not read: \"capacity\".");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            operations @ bar: 0,25  @ barr: 0,25          @ operations.csv, cell N2 @ "bar"
            operations @ cut|label  @ cut|lable           @ operations.csv, cell G4 @ "lable"
            receipts   @ bar;       @ bars;               @ receipts.csv, cell A2   @ Did you mean "bar"
            costs      @ flow       @ flows               @ costs.csv, cell A3      @ Did you mean "flow"
            resources  @ crane;1;;; @ crane;1;;;/crane;2  @ resources.csv, cell A6  @ has a row already
            """)
    void aFaultNamesItsCell(String table, String right, String wrong, String place, String remedy) {
        tables.compute(table, (name, text) -> text.replace(right, wrong.replace('/', '\n')));
        assertThatThrownBy(this::read).hasMessageContainingAll(place, remedy);
    }

    @Test
    void aRowOfTotalsIsNoResourceAndASecondSpellingIsNoted() {
        tables.merge("resources", "\nCREW.;1;;late;\nTotal;6;;;", String::concat);
        ShopFile file = read();
        assertThat(file.shop().resources()).containsOnlyKeys("crew", "setter", "crane", "CREW.");
        assertThat(String.join("\n", file.notes()))
                .contains("totals are not read: row 7", "\"crew\" and \"CREW.\" are read as two");
    }

    private ShopFile read() {
        Map<String, byte[]> files = new TreeMap<>();
        tables.forEach((name, text) -> files.put(name + ".csv", text.getBytes(StandardCharsets.UTF_8)));
        return ShopFiles.read(files, FileOptions.NONE, LiveShop.START);
    }
}
