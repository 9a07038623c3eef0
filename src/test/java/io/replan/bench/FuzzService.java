package io.replan.bench;

import io.replan.testing.RunningService;
import io.replan.testing.ServiceFuzz;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;

/**
 * The long fuzz of a running service, in rounds. Arguments: the first seed (2), the number of inputs (200000), and the
 * seconds after which no further round begins (86400).
 */
public final class FuzzService {
    private static final int INPUTS_A_ROUND = 5000;

    private FuzzService() {}

    public static void main(String... arguments) throws IOException {
        long seed = arguments.length > 0 ? Long.parseLong(arguments[0]) : 2;
        int inputs = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 200_000;
        Instant end = Instant.now().plusSeconds(arguments.length > 2 ? Long.parseLong(arguments[2]) : 86_400);
        try (RunningService service = RunningService.start(Map.of("-Xmx600m", ""))) {
            int applied = 0;
            for (int done = 0; done < inputs && Instant.now().isBefore(end); done += INPUTS_A_ROUND) {
                applied += new ServiceFuzz(service, seed++).run(INPUTS_A_ROUND);
                System.out.printf(
                        "%d inputs, of which %d applied. The good event after each applied, and no error was logged.%n",
                        done + INPUTS_A_ROUND, applied);
            }
        }
    }
}
