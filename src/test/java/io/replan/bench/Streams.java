package io.replan.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.CloudEvent;
import io.replan.format.CloudEvents;
import io.replan.format.file.EventFiles;
import io.replan.live.Reviser;
import io.replan.live.ShopState;
import io.replan.live.Step;
import io.replan.testing.EventStreams;
import io.replan.testing.Shops;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Calm and warm starts on streams of events. Arguments: files of events; by default, 200 generated for each family. */
public final class Streams {
    /** A cold solve takes a second, so only every so many states get one. */
    private static final int COLD_EVERY = 10;

    private Streams() {}

    public static void main(String... files) {
        Stream<List<CloudEvent>> streams = files.length == 0
                ? Shops.FAMILIES.stream().map(family -> EventStreams.of(family, 1, 200))
                : Stream.of(files)
                        .map(file -> EventFiles.read(Path.of(file), null).stream()
                                .map(entry -> CloudEvents.fromJson(entry.json().get(), 0))
                                .toList());
        streams.forEach(events -> {
            String name = events.get(0).subject();
            List<ShopState> calm = replay(events, 0.01);
            Runs.report(
                    name + ": tasks moved by an event, %",
                    Runs.mean(IntStream.range(1, calm.size()).mapToDouble(at -> moved(calm.get(at)))),
                    "at most 10");
            Runs.report(
                    name + ": tasks moved by a tick, %",
                    Runs.mean(IntStream.range(1, calm.size())
                            .filter(at -> events.get(at).type().equals("clock.ticked"))
                            .mapToDouble(at -> moved(calm.get(at)))),
                    "at most 2");
            List<ShopState> warm = replay(events, 0);
            double[] excess = IntStream.iterate(COLD_EVERY - 1, at -> at < warm.size(), at -> at + COLD_EVERY)
                    .mapToObj(warm::get)
                    .mapToDouble(state -> {
                        double cold = Runs.value(Runs.solve(state.shop(), 1));
                        return 100 * (Runs.value(state.schedule()) - cold) / Math.max(1, cold);
                    })
                    .toArray();
            Runs.report(name + ": a warm 100 ms above a cold 1 s, %", Runs.mean(Arrays.stream(excess)), "at most 0");
        });
    }

    private static double moved(ShopState state) {
        return 100.0
                * state.schedule().changes().moved().size()
                / Math.max(1, state.schedule().tasks().size());
    }

    private static List<ShopState> replay(List<CloudEvent> events, double stability) {
        ((ObjectNode) events.get(0).data()).withObjectProperty("policy").put("stability", stability);
        Reviser reviser = new Reviser(Runs.PLANNER);
        List<ShopState> states = new ArrayList<>();
        ShopState state = null;
        for (CloudEvent event : events) {
            Step step = reviser.revise(state, List.of(event), order -> null, policy -> Runs.budget(0.1));
            state = Objects.requireNonNull(
                    step.revised(), step.outcomes().get(0).rejection());
            states.add(state);
        }
        return states;
    }
}
