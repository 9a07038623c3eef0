package io.replan.format.sheet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.format.file.FileOptions;
import io.replan.format.file.ShopFile;
import io.replan.format.file.ShopFiles;
import io.replan.schedule.Schedule;
import io.replan.schedule.Task;
import io.replan.solver.Planner;
import io.replan.solver.Request;
import io.replan.solver.model.Budget;
import io.replan.testing.LiveShop;
import io.replan.testing.Workbooks;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files in the shape of what ERPs export and planners keep. */
class ExportsTest {
    private static final FileOptions MONDAY = FileOptions.of(Map.of("start", "2027-01-04T06:00")::get);

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            sap-units.csv       | 2 | 645  |
            odoo.csv            | 4 | 180  | 1 operation is done
            erpnext.csv         | 2 | 180  |
            hrs.csv             | 1 | 105  |
            de.csv              | 2 | 175  |
            de-days.xlsx        | 1 | 1560 |
            ru.csv              | 2 | 150  |
            opqty.csv           | 2 | 150  | that of its first operation
            opdue.csv           | 2 | 150  | that of its last operation
            setuphrs.csv        | 1 | 16   | 1.5 under "Run Time" is read as minutes
            format-h.xlsx       | 2 | 570  |
            same-op.csv         | 3 | 225  | further step
            total.csv           | 2 | 150  | totals are not read: row 4
            total3.csv          | 2 | 90   | totals are not read: row 4
            merged-machine.xlsx | 3 | 180  |
            hidden.xlsx         | 1 | 60   | Hidden rows are not read: row 2
            down1               | 1 | 1140 |
            downtime-days.xlsx  | 1 | 2580 |
            comma-machine.csv   | 2 | 60   | a choice of 2 machines
            noqty2.csv          | 1 | 4    | one piece is planned
            """)
    void givesTheRightPlan(String name, int tasks, long minutes, String note) {
        ShopFile file = ShopFiles.read(
                sample(name), FileOptions.of(Map.of("start", "2027-01-04T06:00", "objective", "makespan")::get), 0);
        Schedule plan = plan(file);
        assertThat(plan.tasks()).hasSize(tasks);
        assertThat(plan.objective().value().longValue()).isEqualTo(minutes);
        if (note != null) {
            assertThat(file.notes()).anyMatch(one -> one.contains(note));
        }
    }

    @ParameterizedTest(name = "{0} {1}")
    @CsvSource(delimiter = '|', textBlock = """
            sap.csv        | /orders/0/operations/0/id       | 0010
            sap.csv        | /orders/0/operations/2/id       | 0030
            sap.csv        | /orders/1/due                   | 2027-01-04
            sap.csv        | /orders/1/meta/part             | HOUSING-7
            odoo.csv       | /orders/1/id                    | WH/MO/00012
            odoo.csv       | /orders/1/progress/tasks/0/operation | Cutting
            erpnext.csv    | /orders/0/operations/1/meta/ID  | PO-JOB00002
            de.csv         | /orders/0/due                   | 2027-01-05
            de-renamed.csv | /orders/0/operations/0/duration | PT5400S
            de-renamed.csv | /orders/0/due                   | 2027-01-05
            de-renamed.csv | /orders/1/due                   | 2027-03-05
            de-renamed.csv | /orders/1/operations/0/perPiece | true
            de-renamed.csv | /orders/2/due                   | 2027-01-05
            de-renamed.csv | /orders/3/due                   | 2027-01-05T14:00:00
            ru.csv         | /orders/0/quantity              | 40
            opqty.csv      | /orders/0/quantity              | 42
            opdue.csv      | /orders/0/due                   | 2027-01-05
            """)
    void readsTheRightValue(String name, String path, String value) {
        assertThat(ShopFiles.read(sample(name), MONDAY, 0).document().at(path).asText())
                .isEqualTo(value);
    }

    @Test
    void aMergedDueDateHoldsForAllItsRows() {
        assertThat(plan(ShopFiles.read(sample("merged-due.xlsx"), MONDAY, 0))
                        .objective()
                        .value())
                .isEqualByComparingTo("180");
    }

    @Test
    void aFinishedRowIsDone() {
        assertThat(plan(ShopFiles.read(sample("odoo.csv"), MONDAY, 0)).tasks())
                .filteredOn(task -> task.state() == Task.State.DONE)
                .extracting(task -> task.id().toString())
                .containsExactly("WH/MO/00012/Cutting");
    }

    @Test
    void whatCouldBeMisreadIsRefused() {
        assertThatThrownBy(() -> ShopFiles.read(sample("family"), MONDAY, 0))
                .hasMessageContainingAll("\"Shaft\"", "\"shaft\"", "cell E2");
        assertThatThrownBy(() -> ShopFiles.read(sample("duedot.csv"), MONDAY, 0))
                .hasMessageContainingAll("cell E2", "Add the year");
        assertThatThrownBy(() -> read("order,machine,duration,unit\nA,saw,2,H\nB,saw,3,\nC,saw,3,KG"))
                .hasMessageContainingAll("cell D3", "cell D4", "no unit of time");
        assertThatThrownBy(() -> read("order,machine,duration (min),unit\nA,saw,2,H"))
                .hasMessageContaining("both in h and in min");
        assertThatThrownBy(() -> read("order,machine,workstation,Arbeitsplatz,qty,quantity,duration\nA,saw,x,y,1,2,5"))
                .hasMessageStartingWith("cell F1")
                .hasMessageNotContaining("Arbeitsplatz");
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            order;machine;Unit;setup;Unit;duration/A;saw;MIN;5;H;2            | /operations/0/duration | PT7200S
            order;machine;setup;duration;Einheit/A;saw;1;2;Std                | /operations/0/setup    | PT3600S
            order;machine;duration;setup;Setup unit;Duration unit/A;s;2;1;min;h | /operations/0/duration | PT7200S
            order;machine;duration;qty;unit/A;saw;2;30;m                      | /operations/0/duration | 2
            order;machine;Hours/A;saw;2                                       | /operations/0/duration | PT7200S
            order;machine;Cycle time (s);Qty/A;saw;30;12 pcs                  | /operations/0/perPiece | true
            № заказа;№ операции;Рабочий центр;Тшт, мин/A;010;пила;3           | /operations/0/id       | 010
            order;Seq;operation;machine;duration/A;20;turn;l;1/A;10;saw;s;1   | /operations/0/id       | saw
            order;step;operation;machine;duration/A;2;turn;l;1/A;1;saw;s;1    | /operations/0/id       | saw
            order;op;machine;duration/A;OP100;l;1/A;OP20;s;1                  | /operations/0/id       | OP20
            order;op;machine;duration/A;10;l;1/A;20;s;1/A;10;m;2              | /operations/0/durations/m | 2
            order;machine;duration/Total;rig-1;5                              | /id                    | Total
            order;op;machine;duration/A;1;s;5/A;2;s;6/A;;;11/Gesamtergebnis;;;11 | /operations/1/duration | 6
            order;machine;duration;Срок/A;s;5;5 января 2027 г.                | /due                   | 2027-01-05
            order;machine;duration;due/A;s;5;2027-01-05 00:00:00              | /due                   | 2027-01-05
            order;machine;duration;due/A;s;5;2027-01-05 24:00                 | /due                   | 2027-01-06T00:00:00
            order;machine;duration;due/A;s;5;2027-01-05 00:00/B;s;5;2027-01-05 9:00 | /due             | 2027-01-05T00:00:00
            order;machine;duration;status/X;s;5;REL CNF PRT/Y;s;5;storniert/A;s;5;REL PCNF | /id       | A
            order;machine;duration;status/A;s;5;On Hold                       | /progress/held         | true
            order;machine;duration;status/A;s;5;Confirmed                     | /id                    | A
            order;machine;duration;Bezeichnung;Lager/A;s;5;Welle;L1           | /meta/description      | Welle
            """)
    void othersOfTheirKind(String table, String path, String value) {
        assertThat(read(table.replace('/', '\n'))
                        .document()
                        .at("/orders/0" + path)
                        .asText())
                .isEqualTo(value);
    }

    @Test
    void aDueDateWithoutATimeIsNotedUnlessItsTimeIsGiven() {
        String table = "order,machine,duration,due\nA,saw,5,2027-01-05";
        assertThat(read(table).notes()).singleElement().asString().contains("cell D2", "dueTime");
        ShopFile file = ShopFiles.read(files(table), FileOptions.of(Map.of("due-time", "24:00")::get), LiveShop.START);
        assertThat(file.notes()).isEmpty();
        assertThat(Iso.instant(file.shop().orders().get("A").due())).isEqualTo("2027-01-06T00:00:00Z");
    }

    @Test
    void aColumnOfDatesIsNamedWhereThereIsNoDueDate() {
        assertThat(read("order,machine,duration,Ship by\nA,saw,5,2027-01-05").notes())
                .singleElement()
                .asString()
                .contains("If \"Ship by\" is the due date");
    }

    @Test
    void anUnknownStatusIsNoted() {
        assertThat(read("order,machine,duration,status\nA,saw,5,Z9").notes())
                .singleElement()
                .asString()
                .contains("\"Z9\"", "read as open");
    }

    @Test
    void aMachineWithACommaIsOneWhereItsTableSaysSo() {
        byte[] book = Workbooks.write(sheets -> {
            var work = sheets.newWorksheet("Vorgänge");
            List<String> cells = List.of("Auftrag", "Maschine", "Dauer", "A", "Mill, 5-axis", "5");
            for (int at = 0; at < cells.size(); at++) {
                work.value(at / 3, at % 3, cells.get(at));
            }
            var machines = sheets.newWorksheet("Maschinen");
            machines.value(0, 0, "Maschine");
            machines.value(1, 0, "Mill, 5-axis");
        });
        ShopFile file = ShopFiles.read(Map.of("a.xlsx", book), MONDAY, 0);
        assertThat(file.shop().machines()).containsOnlyKeys("Mill, 5-axis");
        assertThat(file.notes()).isEmpty();
    }

    @Test
    void unknownHeadingsAreListedWithLikelyMatchesAndCanBeMapped() {
        Map<String, byte[]> files =
                files("Export of 4 Jan;Plant 1\nRef;Cell used;Std time (h);Ship by;Secret\nA;saw;1,5;05.01.2027;x");
        assertThatThrownBy(() -> ShopFiles.read(files, MONDAY, 0))
                .hasMessageContainingAll(
                        "row 2", "It has \"Ref\", \"Cell used\"", "The duration may be \"Std time (h)\".", "--mapping");
        JsonNode survey = Sheets.survey(files, Conventions.UNKNOWN);
        assertThat(survey.at("/headings/3").toString())
                .isEqualTo(
                        "{\"heading\":\"Ship by\",\"column\":\"meta\",\"likely\":[\"due\"],\"values\":[\"05.01.2027\"]}");

        FileOptions mapped = MONDAY.withMapping(Json.parse("""
                {"ref": "order", "Cell used": "machine", "Std time (h)": "duration", "Ship by": "due", "Secret": "ignore"}""", 1));
        assertThat(ShopFiles.read(files, mapped, 0).document().at("/orders/0").toString())
                .isEqualTo("""
                        {"id":"A","due":"2027-01-05","operations":[{"id":"1","machines":["saw"],"duration":"PT5400S"}]}""");
        assertThatThrownBy(() ->
                        ShopFiles.read(files, MONDAY.withMapping(Json.object().put("Ref", "ordre")), 0))
                .hasMessageContainingAll("--mapping", "Did you mean \"order\"");
    }

    private static Path sample(String name) {
        return Path.of("src", "test", "resources", "sheets", name);
    }

    private static Map<String, byte[]> files(String table) {
        return Map.of("export.csv", table.getBytes(StandardCharsets.UTF_8));
    }

    private static ShopFile read(String table) {
        return ShopFiles.read(files(table), MONDAY, 0);
    }

    private static Schedule plan(ShopFile file) {
        return new Planner().plan(Request.fresh("export", file.shop(), 1), Budget.ofSteps(2000));
    }
}
