package io.replan.bench;

import io.replan.testing.RunningService;
import io.replan.testing.ServiceFuzz;
import java.io.IOException;
import java.util.Map;

/** The long fuzz of a running service. Arguments: the seed (2) and the number of inputs (200000). */
public final class FuzzService {
    private FuzzService() {}

    public static void main(String... arguments) throws IOException {
        int inputs = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 200_000;
        try (RunningService service = RunningService.start(Map.of("-Xmx600m", ""))) {
            int applied = new ServiceFuzz(service, arguments.length > 0 ? Long.parseLong(arguments[0]) : 2).run(inputs);
            System.out.printf(
                    "%d inputs, of which %d applied. The good event after each applied, and no error was logged.%n",
                    inputs, applied);
        }
    }
}
