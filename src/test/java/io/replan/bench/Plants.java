package io.replan.bench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.CloudEvent;
import io.replan.format.Json;
import io.replan.live.Reviser;
import io.replan.live.ShopState;
import io.replan.schedule.Schedule;
import io.replan.shop.Shop;
import io.replan.solver.model.Budget;
import io.replan.testing.Solving;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/** What a second gives, and how long an event's repair takes, on shops with plant rules. Arguments: shop files. */
public final class Plants {
    private static final int LONG_SECONDS = Integer.getInteger("replan.bench.seconds", 20);
    private static final int EVENTS = 60;
    private static final int WARM_UPS = 8;

    private Plants() {}

    public static void main(String... files) throws IOException {
        for (String file : files.length > 0
                ? List.of(files)
                : List.of("examples/machine-shop.json", "examples/drilling-campaign.json")) {
            Shop shop = Solving.shop(Files.readString(Path.of(file)));
            for (int round = 0; round < WARM_UPS; round++) {
                Runs.solve(shop, 1);
            }
            Schedule quick = Runs.solve(shop, 1);
            double slow = Runs.value(Runs.solve(shop, LONG_SECONDS));
            Runs.report(
                    file + ": 1 s above " + LONG_SECONDS + " s, %",
                    100 * (Runs.value(quick) - slow) / Math.max(1, slow),
                    "at most 6");
            Runs.report(
                    file + ": an event to its verified repair, median ms",
                    repair(new ShopState(shop, quick)),
                    "at most 30");
        }
    }

    /** Machines break down in turn, for an hour each. */
    private static double repair(ShopState first) {
        Reviser reviser = new Reviser(Runs.PLANNER);
        List<String> machines = List.copyOf(first.shop().machines().keySet());
        ShopState state = first;
        double[] millis = new double[EVENTS];
        for (int at = 0; at < EVENTS; at++) {
            long time = first.shop().asOf() + 60L * at;
            JsonNode data = Json.object()
                    .put("machine", machines.get(at % machines.size()))
                    .put("until", Instant.ofEpochSecond(time + 3600).toString());
            CloudEvent event = new CloudEvent(
                    "bench", "e" + at, "machine.down", first.schedule().shop(), time, data);
            long began = System.nanoTime();
            state = requireNonNull(
                    reviser.revise(state, List.of(event), order -> null, policy -> Budget.of(Duration.ZERO))
                            .revised());
            millis[at] = (double) (System.nanoTime() - began) / 1e6;
        }
        Arrays.sort(millis);
        return millis[EVENTS / 2];
    }
}
