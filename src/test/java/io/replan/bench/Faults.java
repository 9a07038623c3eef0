package io.replan.bench;

import io.replan.faults.Cluster;
import io.replan.faults.Fault;
import io.replan.faults.FaultRun;
import io.replan.faults.Ledger.Breach;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/**
 * Injects faults into real instances under seeded traffic, and checks the promises from outside.
 * Arguments: the seed (1), the least number of events (1000000) and of faults (200), the seconds of each outage (120),
 * the seconds after which no further fault begins (86400), and the events a second (1000).
 */
public final class Faults {
    private static final List<Fault> QUICK = List.of(
            Fault.CUT_INTAKE_COMMIT,
            Fault.CUT_INTAKE_ANSWER,
            Fault.CUT_WORKER_COMMIT,
            Fault.CUT_WORKER_ANSWER,
            Fault.CUT_RELAY_COMMIT,
            Fault.CUT_RELAY_ANSWER,
            Fault.CUT_ALL_CONNECTIONS,
            Fault.SEND_AGAIN,
            Fault.FULL_DISK);

    private Faults() {}

    public static void main(String... arguments) {
        long seed = argument(arguments, 0, 1);
        int events = argument(arguments, 1, 1_000_000);
        int faults = argument(arguments, 2, 200);
        Duration outage = Duration.ofSeconds(argument(arguments, 3, 120));
        int seconds = argument(arguments, 4, 86_400);
        long began = System.nanoTime();
        Random random = new Random(seed);
        boolean kept;
        try (Cluster cluster = new Cluster()) {
            IntStream.range(0, 3).forEach(instance -> cluster.add(Map.of()));
            cluster.restore();
            try (FaultRun run = new FaultRun(cluster, seed, 20, argument(arguments, 5, 1000), outage)) {
                List<Fault> plan = plan(random, faults);
                List<Fault> done = new ArrayList<>();
                while ((done.size() < plan.size() || run.ledger().events() < events) && secondsSince(began) < seconds) {
                    Fault fault =
                            done.size() < plan.size() ? plan.get(done.size()) : QUICK.get(random.nextInt(QUICK.size()));
                    System.err.printf(
                            "%4d s %7d events  %s%n",
                            secondsSince(began), run.ledger().events(), fault);
                    if (!QUICK.contains(fault) && fault != Fault.POISON_EVENTS) {
                        // Each of these is timed from a cluster that is whole.
                        cluster.restore();
                        run.catchUp();
                    }
                    run.inject(fault);
                    cluster.relaunch();
                    done.add(fault);
                }
                System.out.println("Not reached in time: " + EnumSet.complementOf(EnumSet.copyOf(done)));
                kept = report(run, run.finish(0), done.size(), outage);
            }
        }
        System.exit(kept ? 0 : 1);
    }

    /** Every fault once, poison now and then, and the quick ones again, in a seeded order. */
    private static List<Fault> plan(Random random, int faults) {
        List<Fault> plan = new ArrayList<>(EnumSet.complementOf(EnumSet.of(Fault.WHOLE_TOPIC_AGAIN)));
        while (plan.size() < faults - 1) {
            plan.add(plan.size() % 20 == 0 ? Fault.POISON_EVENTS : QUICK.get(random.nextInt(QUICK.size())));
        }
        Collections.shuffle(plan, random);
        // Early, while the topic is short.
        plan.add(3, Fault.WHOLE_TOPIC_AGAIN);
        return plan;
    }

    private static int argument(String[] arguments, int place, int standard) {
        return arguments.length > place ? Integer.parseInt(arguments[place]) : standard;
    }

    private static long secondsSince(long nanos) {
        return TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - nanos);
    }

    private static boolean report(FaultRun run, Map<Breach, List<String>> breaches, int faults, Duration outage) {
        String row = "%-42s %10s   %s%n";
        System.out.printf(row, "", "measured", "target");
        System.out.printf(row, "events", run.ledger().events(), "at least 1000000");
        System.out.printf(row, "faults", faults, "at least 200");
        System.out.printf(row, "retractions", run.retractions(), "");
        System.out.printf(row, "each outage, s", outage.toSeconds(), "120");
        System.out.printf(row, "revisions", run.ledger().revisions(), "");
        System.out.printf(row, "publications repeated", run.ledger().repeats(), "");
        for (Breach breach : Breach.values()) {
            List<String> cases = breaches.getOrDefault(breach, List.of());
            System.out.printf(row, breach.name().toLowerCase(Locale.ROOT).replace('_', ' '), cases.size(), "0");
            cases.stream().limit(5).forEach(one -> System.out.println("    " + one));
        }
        System.out.printf(
                row,
                "slowest of " + run.takeovers().size() + " takeovers, s",
                "%.1f"
                        .formatted(run.takeovers().stream()
                                        .mapToLong(Duration::toMillis)
                                        .max()
                                        .orElse(0)
                                / 1000.0),
                "at most 15");
        return breaches.isEmpty();
    }
}
