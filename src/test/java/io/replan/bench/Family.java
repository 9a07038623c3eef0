package io.replan.bench;

import io.replan.format.file.FileOptions;
import io.replan.format.file.InstanceFormat;
import io.replan.format.file.ShopFiles;
import io.replan.shop.Shop;
import io.replan.testing.Shops;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Shops that are raced together. */
record Family(String name, List<Entry> entries) {
    /** A shop, with its best known value or NaN. */
    record Entry(String name, Shop shop, double best) {}

    static List<Family> generated() {
        return List.of(
                seeded("plant 60", seed -> Shops.plant(seed, 60, 12, true, true)),
                seeded("plant 300", seed -> Shops.plant(seed, 300, 30, true, true)),
                seeded("rigs", seed -> Shops.rigs(seed, 1000, 20)),
                seeded("due", seed -> Shops.due(seed, 1000, 20)),
                seeded("server", seed -> Shops.server(seed, 250, 1)),
                seeded("batches", seed -> Shops.batches(seed, 5, 12, 5)),
                seeded("resources", seed -> Shops.resources(seed, 30, 8, 3)));
    }

    /** A folder of shop files. Its name may be an instance format, and its bounds.csv may give instance,lower,upper. */
    static Family of(Path folder) throws IOException {
        String name = folder.getFileName().toString();
        Path bounds = folder.resolve("bounds.csv");
        Map<String, Double> best = new HashMap<>();
        if (Files.exists(bounds)) {
            Files.readAllLines(bounds).stream()
                    .skip(1)
                    .map(line -> line.split(",", -1))
                    .forEach(row -> best.put(row[0], Double.valueOf(row[2])));
        }
        InstanceFormat format = InstanceFormat.labelled(name);
        FileOptions options = format == null ? FileOptions.NONE : FileOptions.NONE.withFormat(format);
        try (Stream<Path> files = Files.list(folder)) {
            return new Family(
                    name,
                    files.filter(file -> !file.equals(bounds))
                            .sorted()
                            .map(file -> new Entry(
                                    ShopFiles.idOf(file),
                                    ShopFiles.read(
                                                    file,
                                                    file.toString().endsWith(".json") ? FileOptions.NONE : options,
                                                    0)
                                            .shop(),
                                    best.getOrDefault(ShopFiles.idOf(file), Double.NaN)))
                            .toList());
        }
    }

    private static Family seeded(String name, LongFunction<Shop> shops) {
        return new Family(
                name,
                LongStream.rangeClosed(1, 3)
                        .mapToObj(seed -> new Entry("seed " + seed, shops.apply(seed), Double.NaN))
                        .toList());
    }
}
