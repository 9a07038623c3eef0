package io.replan.shop;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.testing.Shops;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Random;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;

/**
 * The planner and the verifier share the code for working time and durations, so one fault there would pass both. Here it
 * is held against a plain second reading of the shop's document, one quarter of an hour at a time.
 */
class SecondCalendarTest {

    private static final int QUARTER = 900;
    private static final int QUARTERS = 9 * 96;
    private static final List<String> DAYS = List.of("mon", "tue", "wed", "thu", "fri", "sat", "sun");

    /** Each start is a few days before its zone changes its clocks, or before the year ends. */
    private static final List<String> STARTS = List.of(
            "UTC 2027-12-28",
            "Europe/Berlin 2027-03-24",
            "Europe/Berlin 2027-10-27",
            "America/New_York 2027-03-10",
            "America/Santiago 2027-09-01",
            "America/Santiago 2027-03-31",
            "Australia/Lord_Howe 2027-09-29",
            "Asia/Kathmandu 2028-02-25");

    @Test
    void workingTimeAgreesAtEveryQuarterOfAnHour() {
        for (int seed = 0; seed < 48; seed++) {
            Random random = new Random(seed * 7919L);
            ObjectNode document = document(STARTS.get(seed % STARTS.size()).split(" ", -1), random);
            Shop shop = Shops.read(document);
            Order order = shop.orders().get("A");
            WorkingTime time = new WorkingTimes(shop).of("m", order, order.operation("x"));
            int first = random.nextInt(200);
            long from = shop.start() + (long) first * QUARTER;
            long worked = 0;
            for (int quarter = first; quarter < QUARTERS; quarter++) {
                long at = shop.start() + (long) quarter * QUARTER;
                boolean open = works(document, at, 15 * quarter);
                worked += open ? QUARTER : 0;
                assertThat(time.isOpen(at))
                        .as("seed %d at %s", seed, Instant.ofEpochSecond(at))
                        .isEqualTo(open);
                assertThat(time.between(from, at + QUARTER)).isEqualTo(worked);
                if (open) {
                    assertThat(time.advance(from, worked)).isEqualTo(at + QUARTER);
                }
            }
        }
    }

    @Test
    void durationsAgreeWithWholeNumberArithmetic() {
        Random random = new Random(1);
        for (int round = 0; round < 1500; round++) {
            long hundredths = 1L + random.nextInt(50_000);
            long thousandths = random.nextBoolean() ? 1000L * (1 + random.nextInt(90)) : 1 + random.nextInt(90_000);
            long speedTenths = random.nextBoolean() ? 10 : 1 + random.nextInt(40);
            boolean perPiece = random.nextBoolean();
            boolean inMinutes = random.nextBoolean();
            ObjectNode document = Json.object().put("timeUnit", inMinutes ? "minute" : "second");
            document.withArray("machines")
                    .addObject()
                    .put("id", "m")
                    .put("group", "g")
                    .put("speed", BigDecimal.valueOf(speedTenths, 1));
            ObjectNode durations = document.withArray("orders")
                    .addObject()
                    .put("id", "A")
                    .put("quantity", BigDecimal.valueOf(thousandths, 3))
                    .withArray("operations")
                    .addObject()
                    .put("id", "x")
                    .put("perPiece", perPiece)
                    .putObject("durations");
            durations.put("g", 7).put(random.nextBoolean() ? "m" : "g", BigDecimal.valueOf(hundredths, 2));
            Shop shop = Shops.read(document);
            Order order = shop.orders().get("A");

            long above = hundredths * (inMinutes ? 60 : 1) * (perPiece ? thousandths : 1000) * 10;
            long below = 100_000L * speedTenths;
            assertThat(order.operation("x").secondsOn(shop.machines().get("m"), order.pieces()))
                    .as("%s", document)
                    .isEqualTo((above + below - 1) / below);
        }
    }

    private static boolean works(JsonNode shop, long at, int minute) {
        ZoneId zone = ZoneId.of(shop.get("timeZone").asText());
        JsonNode machine = shop.at("/machines/0");
        return minute >= machine.get("availableFrom").asInt()
                && !covers(machine.get("downtime"), minute)
                && all(shop.get("calendars")).stream().allMatch(calendar -> isOpen(calendar, zone, at, minute));
    }

    private static boolean isOpen(JsonNode calendar, ZoneId zone, long at, int minute) {
        if (covers(calendar.get("open"), minute) || covers(calendar.get("closed"), minute)) {
            return covers(calendar.get("open"), minute);
        }
        LocalDate today = Instant.ofEpochSecond(at).atZone(zone).toLocalDate();
        for (LocalDate day : List.of(today.minusDays(1), today)) {
            if (all(calendar.get("closed")).stream()
                    .anyMatch(closed -> closed.asText().equals(day.toString()))) {
                continue;
            }
            if (!calendar.has("shifts") && day.equals(today)) {
                return true;
            }
            for (JsonNode shift : calendar.path("shifts")) {
                int from = minutes(shift.get("from").asText());
                int to = minutes(shift.get("to").asText());
                String name = DAYS.get(day.getDayOfWeek().getValue() - 1);
                if (all(shift.get("days")).stream()
                                .anyMatch(listed -> listed.asText().equals(name))
                        && instant(zone, day, from) <= at
                        && at < instant(zone, day, to <= from ? to + 1440 : to)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** A time that the clocks skip or repeat is read with the offset from before the change. */
    private static long instant(ZoneId zone, LocalDate day, int minutes) {
        LocalDateTime local = day.atTime(LocalTime.MIDNIGHT).plusMinutes(minutes);
        List<ZoneOffset> offsets = zone.getRules().getValidOffsets(local);
        return local.toEpochSecond(
                offsets.size() == 1
                        ? offsets.get(0)
                        : zone.getRules().getTransition(local).getOffsetBefore());
    }

    private static int minutes(String time) {
        return 60 * Integer.parseInt(time.substring(0, 2)) + Integer.parseInt(time.substring(3));
    }

    private static boolean covers(JsonNode spans, int minute) {
        return all(spans).stream()
                .anyMatch(span -> span.isObject()
                        && span.get("from").asInt() <= minute
                        && minute < span.get("until").asInt());
    }

    private static List<JsonNode> all(JsonNode list) {
        return StreamSupport.stream(list.spliterator(), false).toList();
    }

    /** A machine, an order and an operation, each with a calendar of its own. */
    private static ObjectNode document(String[] zoneAndDay, Random random) {
        ObjectNode shop = Json.object().put("timeZone", zoneAndDay[0]).put("start", zoneAndDay[1]);
        for (String id : List.of("machine", "site", "own")) {
            ObjectNode calendar = shop.withArray("calendars").addObject().put("id", id);
            for (int count = random.nextInt(id.equals("machine") ? 5 : 2) * 2; count > 0; count--) {
                ArrayNode days = calendar.withArray("shifts")
                        .addObject()
                        .put("from", time(random.nextInt(random.nextBoolean() ? 96 : 14)))
                        .put(
                                "to",
                                random.nextInt(8) == 0 ? "24:00" : time(random.nextInt(random.nextBoolean() ? 96 : 14)))
                        .putArray("days");
                int always = random.nextInt(7);
                DAYS.stream()
                        .filter(day -> day.equals(DAYS.get(always)) || random.nextBoolean())
                        .forEach(days::add);
            }
            spans(calendar.putArray("closed"), random)
                    .add(LocalDate.parse(zoneAndDay[1])
                            .plusDays(random.nextInt(12))
                            .toString());
            spans(calendar.putArray("open"), random);
        }
        spans(
                shop.withArray("machines")
                        .addObject()
                        .put("id", "m")
                        .put("calendar", "machine")
                        .put("availableFrom", 15 * random.nextInt(100))
                        .putArray("downtime"),
                random);
        shop.withArray("orders")
                .addObject()
                .put("id", "A")
                .put("calendar", "site")
                .withArray("operations")
                .addObject()
                .put("id", "x")
                .put("calendar", "own")
                .put("duration", 1)
                .putArray("machines")
                .add("m");
        return shop;
    }

    private static ArrayNode spans(ArrayNode list, Random random) {
        for (int count = random.nextInt(3); count > 0; count--) {
            int from = 15 * random.nextInt(QUARTERS);
            list.addObject().put("from", from).put("until", from + 15 * (1 + random.nextInt(60)));
        }
        return list;
    }

    private static String time(int quarter) {
        return "%02d:%02d".formatted(quarter / 4, 15 * (quarter % 4));
    }
}
