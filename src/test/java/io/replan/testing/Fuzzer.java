package io.replan.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.CloudEvents;
import io.replan.format.Json;
import io.replan.format.ShopJson;
import io.replan.format.file.FileOptions;
import io.replan.format.file.ShopFiles;
import io.replan.live.Reviser;
import io.replan.live.ShopState;
import io.replan.shop.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Feeds the readers seeded mutations of good input. Each must be read or refused, soon, and nothing else may happen. */
public final class Fuzzer {
    private static final Duration LONGEST = Duration.ofSeconds(20);
    private static final List<String> ODD_VALUES = List.of(
            "null",
            "true",
            "-1",
            "0",
            "0.5",
            "1e400",
            "1e-999999999",
            "2147483648",
            "9223372036854775808",
            "99999999",
            "\"\"",
            "\"*\"",
            "\"\\u0000\"",
            "\"\\ud800\"",
            "\"P1M\"",
            "\"PT1e9S\"",
            "\"P99999999999999999999D\"",
            "\"0000-01-01\"",
            "\"9999-12-31T23:59:59-18:00\"",
            "\"24:00\"",
            "[]",
            "{}",
            "[null]",
            "[[]]",
            "{\"id\": 1}",
            "[".repeat(3000),
            "\"" + "x".repeat(5000) + "\"",
            "\"" + "\u6f22".repeat(17_000) + "\"",
            "31/02/27",
            "1.250",
            "99:59");
    private static final Pattern VALUE = Pattern.compile("\"[^\"\\n]*\"|[\\w.:-]+");

    private final Random random;
    private final List<String> events = new ArrayList<>();
    private final List<String> shops = new ArrayList<>();
    private final Map<String, byte[]> tables = new TreeMap<>();
    private final byte[] workbook;
    private final ShopState state;
    private long accepted;

    public Fuzzer(long seed) throws IOException {
        random = new Random(seed);
        events.addAll(Files.readAllLines(Path.of("examples", "machine-shop.jsonl")));
        LiveShop live = LiveShop.of(Json.parse(events.remove(0), 1).path("data").toString());
        state = live.state();
        for (int n = 0; n < 30; n++) {
            shops.add(new String(ShopJson.write(TinyShops.mixed(n, 6)), StandardCharsets.UTF_8));
        }
        shops.addAll(List.of("2 2\n0 3 1 2\n1 4 0 1\n", "2 2\n1 2 1 3 2 4\n2 1 1 2 1 2 5\n"));
        try (Stream<Path> files = Files.list(Workbooks.TABLES)) {
            for (Path file : files.toList()) {
                tables.put(file.getFileName().toString(), Files.readAllBytes(file));
            }
        }
        workbook = Files.readAllBytes(Workbooks.TEMPLATE);
    }

    /** Returns how many inputs were accepted; throws at the first crash or hang. */
    public long run(long inputs) throws InterruptedException {
        ExecutorService reader = Executors.newSingleThreadExecutor(work -> {
            Thread thread = new Thread(work);
            thread.setDaemon(true);
            return thread;
        });
        try {
            for (long done = 0; done < inputs; done += 100) {
                reader.submit(() -> IntStream.range(0, 100).forEach(n -> one()))
                        .get(LONGEST.toSeconds(), TimeUnit.SECONDS);
            }
        } catch (ExecutionException | TimeoutException e) {
            throw new AssertionError("A reader crashed or hung.", e);
        } finally {
            reader.shutdownNow();
        }
        return accepted;
    }

    /** A mutation of one of the example's events, or of one with free JSON in it, for that shop and with that id. */
    public byte[] event(String shop, String id) {
        ObjectNode event = (ObjectNode) Json.parse(pick(events), 1);
        if (random.nextInt(5) == 0) {
            event.put("type", "shop.changed")
                    .putObject("data")
                    .putObject("meta")
                    .put("note", "text")
                    .putArray("list")
                    .add(1);
        }
        return mutate(Json.text(event.put("subject", shop).put("id", id).put("source", "fuzz")));
    }

    /** A mutation of an event that defines a small shop. */
    public byte[] definition(String shop, String id) {
        return mutate(Traffic.small(shop)
                .event("shop.defined", pick(shops.subList(0, 30)))
                .json()
                .replace("\"e1\"", '"' + id + '"'));
    }

    private void one() {
        int kind = random.nextInt(100);
        if (kind < 55) {
            feed(
                    mutate(pick(events)),
                    input -> Reviser.reapply(
                            state, List.of(CloudEvents.fromRecord(input, Map.of(), 0)), new HashMap<>()));
        } else if (kind < 90) {
            feed(mutate(pick(shops)), input -> ShopFiles.read(Map.of("shop", input), FileOptions.NONE, 0));
        } else if (kind < 99) {
            String name = pick(List.copyOf(tables.keySet()));
            Map<String, byte[]> files = new TreeMap<>(tables);
            feed(mutate(new String(tables.get(name), StandardCharsets.UTF_8)), input -> {
                files.put(name, input);
                ShopFiles.read(files, FileOptions.NONE, 0);
            });
        } else {
            feed(damage(workbook), input -> ShopFiles.read(Map.of("shop.xlsx", input), FileOptions.NONE, 0));
        }
    }

    private void feed(byte[] input, Consumer<byte[]> reader) {
        try {
            reader.accept(input);
            accepted++;
        } catch (BadInputException e) {
            assertThat(e.getMessage()).isNotBlank().doesNotContain("\0");
        } catch (RuntimeException | StackOverflowError e) {
            throw new AssertionError(new String(input, StandardCharsets.UTF_8), e);
        }
    }

    private byte[] mutate(String good) {
        String text = good;
        for (int left = 1 + random.nextInt(2); left > 0; left--) {
            List<MatchResult> values = VALUE.matcher(text).results().toList();
            MatchResult value = pick(values);
            String other = random.nextInt(3) == 0 ? pick(values).group() : pick(ODD_VALUES);
            text = text.substring(0, value.start()) + other + text.substring(value.end());
        }
        byte[] bytes = text.getBytes(random.nextInt(50) == 0 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
        return random.nextInt(5) == 0 ? damage(bytes) : bytes;
    }

    private byte[] damage(byte[] good) {
        byte[] bytes = Arrays.copyOf(good, random.nextInt(4) == 0 ? 1 + random.nextInt(good.length) : good.length);
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
        return bytes;
    }

    private <T> T pick(List<T> options) {
        return options.get(random.nextInt(options.size()));
    }
}
