package io.replan.store;

import com.github.luben.zstd.ZstdOutputStream;
import io.replan.store.history.Export;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Moves old history from the database into files, which {@code replan verify} reads. Any number may run at once. */
public final class Archives {
    /** Wide enough to find each schedule in the one before. */
    private static final int WINDOW_LOG = 25;

    private static final int LONGEST_NAME = 60;

    private final Database database;
    private final Cuts cuts;
    private final Path folder;

    public Archives(Database database, Path folder) {
        this.database = database;
        this.cuts = new Cuts(database);
        this.folder = folder;
    }

    public List<String> shops() {
        return cuts.shops();
    }

    /** Archives the shop's next stretch from before that time, and gives its file; empty where nothing is due. */
    public Optional<Path> archiveNext(String shop, Instant before) throws IOException {
        Optional<Cuts.Cut> due = cuts.next(shop, before);
        if (due.isEmpty()) {
            return Optional.empty();
        }
        Cuts.Cut cut = due.get();
        // Equal names have equal records, so no file is ever replaced by another.
        Path file = Files.createDirectories(folder.resolve(folderName(shop)))
                .resolve("%015d-%015d-%s.jsonl.zst"
                        .formatted(
                                cut.from().previous().position() + 1,
                                cut.last().position(),
                                cut.last().hash().substring(0, 12)));
        DurableFiles.write(file, stream -> {
            try (ZstdOutputStream out =
                    new ZstdOutputStream(stream).setLong(WINDOW_LOG).setChecksum(true)) {
                new Export(database.jdbi(), shop).write(cut.from(), cut.last(), out);
            }
        });
        return cuts.make(cut) ? Optional.of(file) : Optional.empty();
    }

    /** An id may hold anything, and some file systems do not tell capitals from small letters. */
    static String folderName(String shop) {
        String plain = shop.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9-]+", "-");
        return plain.equals(shop) && !shop.isEmpty() && !shop.startsWith("-") && shop.length() <= LONGEST_NAME
                ? shop
                : plain.substring(0, Math.min(plain.length(), LONGEST_NAME)).replaceFirst("^-+", "") + "_"
                        + Digests.ofParts(shop.getBytes(StandardCharsets.UTF_8)).substring(0, 12);
    }
}
