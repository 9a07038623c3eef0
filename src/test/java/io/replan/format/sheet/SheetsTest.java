package io.replan.format.sheet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.ShopJson;
import io.replan.format.file.FileOptions;
import io.replan.format.file.ShopFile;
import io.replan.format.file.ShopFiles;
import io.replan.shop.BadInputException;
import io.replan.shop.Shop;
import io.replan.testing.LiveShop;
import io.replan.testing.Solving;
import io.replan.testing.Workbooks;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SheetsTest {
    private static final String HEADER = "order,operation,machine,duration,due,quantity\n";
    private static final String CLEAN = HEADER + """
            007,turn,lathe,90,2027-01-25 14:30,1200
            007,mill,mill,2.5,,
            B,turn,lathe,45,2027-02-03,3
            """;

    @TempDir
    Path folder;

    static Stream<Arguments> formsOfTheCleanFile() {
        return Stream.of(
                Arguments.of("a byte-order mark", utf8("\uFEFF" + CLEAN)),
                Arguments.of(
                        "UTF-16 with tabs", ("\uFEFF" + CLEAN.replace(',', '\t')).getBytes(StandardCharsets.UTF_16LE)),
                Arguments.of("UTF-16 with no mark", CLEAN.getBytes(StandardCharsets.UTF_16BE)),
                Arguments.of(
                        "semicolons and decimal commas",
                        utf8(CLEAN.replace(',', ';').replace("2.5", "2,5").replace("1200", "1.200"))),
                Arguments.of("a declared delimiter", utf8("sep=;\n" + CLEAN.replace(',', ';'))),
                Arguments.of("CR LF", utf8(CLEAN.replace("\n", "\r\n"))),
                Arguments.of("CR", utf8(CLEAN.replace('\n', '\r'))),
                Arguments.of(
                        "other headings",
                        utf8(CLEAN.replace(HEADER, " ORDER ,Operation,Work Centre,Duration (min),Due_Date,Qty\n"))),
                Arguments.of("a title", utf8("Orders; week 4, plant A\n\n" + CLEAN)),
                Arguments.of("empty rows and columns", utf8(CLEAN.replace("\n", ",,\n,,,,,\n\n"))),
                Arguments.of("merged order cells", utf8(CLEAN.replace("007,mill", ",mill"))),
                Arguments.of(
                        "hours and minutes",
                        utf8(CLEAN.replace(",90,", ",1:30,").replace("2.5", "0:02:30"))),
                Arguments.of(
                        "durations in words",
                        utf8(CLEAN.replace(",90,", ",1h 30m,").replace(",45,", ",0.75 hours,"))),
                Arguments.of(
                        "day first",
                        utf8(CLEAN.replace("2027-01-25", "25/01/2027").replace("2027-02-03", "03/02/27"))),
                Arguments.of(
                        "month first",
                        utf8(CLEAN.replace("2027-01-25 14:30", "1/25/2027 2:30 PM")
                                .replace("2027-02-03", "2/3/2027"))),
                Arguments.of(
                        "months by name",
                        utf8(CLEAN.replace("2027-01-25", "25-Jan-27").replace("2027-02-03", "\"Feb 3, 2027\""))),
                Arguments.of("zeros kept by a formula", utf8(CLEAN.replace("007", "=\"007\""))),
                Arguments.of(
                        "Excel's dates and times",
                        Workbooks.of(Map.of(
                                "Sheet1",
                                CLEAN.replace(",90,", ",1:30,").lines().toList()))));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("formsOfTheCleanFile")
    void givesTheCleanResult(String form, byte[] file) {
        assertThat(read(file).shop()).as(form).isEqualTo(read(utf8(CLEAN)).shop());
    }

    @Test
    void theCleanFileIsItsJson() {
        assertThat(read(utf8(CLEAN)).shop()).isEqualTo(Solving.shop("""
                {'machines': [{'id': 'lathe'}, {'id': 'mill'}], 'orders': [
                  {'id': '007', 'due': '2027-01-25T14:30', 'quantity': 1200, 'operations': [
                    {'id': 'turn', 'machines': ['lathe'], 'duration': 90}, {'id': 'mill', 'machines': ['mill'], 'duration': 2.5}]},
                  {'id': 'B', 'due': '2027-02-03', 'quantity': 3, 'operations': [
                    {'id': 'turn', 'machines': ['lathe'], 'duration': 45}]}]}"""));
    }

    @ParameterizedTest
    @CsvSource({"windows-1251, токарный станок", "windows-1252, Fräsmaschine"})
    void aCodePageIsInferredAndNoted(String page, String machine) {
        ShopFile file = read(CLEAN.replace("lathe", machine).getBytes(Charset.forName(page)));
        assertThat(file.shop().machines()).containsKey(machine);
        assertThat(file.notes()).singleElement().asString().contains(page);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            A,cut,saw,5,03/04/2027,1 | cell E2 | date-order | mdy          | 2027-03-04T00:00:00Z
            A,cut,saw,5,,1.250       | cell F2 | decimal    | comma        | 1250
            A,cut,é,5,,1             | cell C2 | encoding   | windows-1251 | й
            """)
    void anAmbiguityNamesItsCellAndTheFlagThatSettlesIt(
            String row, String cell, String flag, String value, String result) {
        byte[] file = (HEADER + row).getBytes(StandardCharsets.ISO_8859_1);
        assertThatThrownBy(() -> read(file)).hasMessageStartingWith(cell).hasMessageContaining("--" + flag);
        Shop shop = ShopFiles.read(Map.of("a.csv", file), FileOptions.of(Map.of(flag, value)::get), LiveShop.START)
                .shop();
        assertThat(new String(ShopJson.write(shop), StandardCharsets.UTF_8)).contains(result);
    }

    @Test
    void allFaultsComeAtOnce() {
        String file = HEADER + """
                A,cut,saw,soon,2027-02-30,1
                A,bend,press,-5,,2
                B,cut,Saw,5,46390,1
                B,cut,Saw,5,,
                1.2E+11,cut,saw,,,1,extra
                Total,,,15,,
                """;
        assertThatThrownBy(() -> read(utf8(file)))
                .isInstanceOfSatisfying(
                        BadInputException.class,
                        refusal -> assertThat(refusal.faults())
                                .extracting(fault -> fault.place().replace("cell ", ""))
                                .containsExactlyInAnyOrder("D2", "E2", "D3", "C4", "E4", "B5", "A6", "D6", "G6"));
    }

    @Test
    void aSlipInAHeadingIsAFaultAndAColumnOfOnesOwnIsANote() {
        assertThatThrownBy(() -> read(utf8(CLEAN.replace("quantity", "quantiy"))))
                .hasMessageContainingAll("cell F1", "Did you mean \"quantity\"");
        assertThat(read(utf8(CLEAN.replace("quantity", "colour"))).notes())
                .singleElement()
                .asString()
                .contains("\"colour\"");
        assertThatThrownBy(() -> read(utf8("order,machine\nA,saw"))).hasMessageContaining("no column \"duration\"");
        assertThatThrownBy(() -> read(utf8(HEADER + "A,\"cut,saw,5\n"))).hasMessageContainingAll("row 2", "quote");
    }

    @Test
    void aWorkbookKeepsShownZerosAndRefusesAFormulaWithNoResult() {
        Function<Consumer<Worksheet>, byte[]> withDuration = duration -> Workbooks.write(book -> {
            Worksheet sheet = book.newWorksheet("Plan");
            List<String> headings = List.of("order", "machine", "duration");
            headings.forEach(heading -> sheet.value(0, headings.indexOf(heading), heading));
            sheet.value(1, 0, 42);
            sheet.style(1, 0).format("00000").set();
            sheet.value(1, 1, 7);
            duration.accept(sheet);
        });
        Shop shop =
                read(withDuration.apply(sheet -> sheet.value(1, 2, 0.1 + 0.2))).shop();
        assertThat(shop.orders().get("00042").operations().get(0).durations())
                .containsEntry("7", BigDecimal.valueOf(18));
        assertThatThrownBy(() -> read(withDuration.apply(sheet -> sheet.formula(1, 2, "1+1"))))
                .hasMessageContainingAll("sheet \"Plan\", cell C2", "formula");
    }

    @Test
    void theTemplateWorkbookAndTheTemplateTablesAreOneShop() {
        ShopFile tables = ShopFiles.read(Workbooks.TABLES, FileOptions.NONE, 0);
        Shop shop = tables.shop();
        assertThat(ShopFiles.read(Workbooks.TEMPLATE, FileOptions.NONE, 0).shop())
                .isEqualTo(shop);
        assertThat(tables.notes()).isEmpty();
        assertThat(shop.asOf()).isEqualTo(LiveShop.START + 5 * 3600);
        assertThat(shop.setupCrew()).isEqualTo(1);
        assertThat(shop.orders().get("WO-2").operations().get(0).durations()).containsOnlyKeys("lathe-1", "lathe-2");
        assertThat(shop.machines().get("lathe-2").downtime()).hasSize(1);
        assertThat(tables.document().at("/setups/0").toString())
                .isEqualTo("{\"machine\":\"lathes\",\"from\":\"shaft\",\"to\":\"housing\",\"duration\":30}");
        assertThat(tables.document().at("/calendars/1").toString())
                .contains("\"days\":[\"mon\",\"tue\",\"wed\",\"thu\",\"fri\"]", "\"closed\":[\"2027-01-06\"]");
    }

    @Test
    void aFolderJoinsItsTablesAndNamesTheFileOfAFault() throws IOException {
        Files.writeString(folder.resolve("week 4.csv"), "order,machine,duration,needs\nA,saw,5,\"crane: 2, fitter\"\n");
        Files.writeString(folder.resolve("Orders.csv"), "order;due\nA;05.01.2027\n");
        Files.writeString(folder.resolve("resources.csv"), "resource,capacity\ncrane,2\nfitter,1\n");
        Files.writeString(folder.resolve("shifts.csv"), "from,to\n6:00,2 PM\n");
        Files.writeString(folder.resolve("changeovers.csv"), ",A,B\nA,-,5\nB,7,\n");
        JsonNode shop = ShopFiles.read(folder, FileOptions.NONE, LiveShop.START).document();
        assertThat(shop.at("/orders/0/due").asText()).isEqualTo("2027-01-05");
        assertThat(shop.at("/orders/0/operations/0/needs").toString()).isEqualTo("{\"crane\":2,\"fitter\":1}");
        assertThat(shop.at("/machines/0/calendar").asText()).isEqualTo("shifts");
        assertThat(shop.path("setups").findValuesAsText("duration")).containsExactly("5", "7");

        Files.writeString(folder.resolve("machines.csv"), "machine\nsaws\n");
        assertThatThrownBy(() -> ShopFiles.read(folder, FileOptions.NONE, 0))
                .hasMessageContainingAll("week 4.csv, cell B2", "Did you mean \"saws\"");
    }

    @Test
    void filesPastTheLimitsAndOtherKindsAreRefused() throws IOException {
        assertThatThrownBy(() -> read(utf8(HEADER + "A,b,c,1\n".repeat(Grid.MOST_ROWS + 1))))
                .hasMessageContaining("past the limit");
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(packed)) {
            zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
            for (int mebibyte = 0; mebibyte <= 256; mebibyte++) {
                zip.write(new byte[1 << 20]);
            }
        }
        assertThatThrownBy(() -> read(packed.toByteArray())).hasMessageContaining("unpacks to more than");
        assertThatThrownBy(() -> read(Arrays.copyOf(packed.toByteArray(), 100))).hasMessageContaining("damaged");
        assertThatThrownBy(() -> read(HexFormat.of().parseHex("d0cf11e0a1b11ae100")))
                .hasMessageContaining("Save it as .xlsx");
    }

    private static ShopFile read(byte[] file) {
        return ShopFiles.read(
                Map.of("orders.csv", file), FileOptions.of(Map.of("due-time", "00:00")::get), LiveShop.START);
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
