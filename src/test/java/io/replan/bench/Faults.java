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

/**
 * Injects faults into real instances under seeded traffic, and checks the promises from outside.
 * Arguments: the seed (1), the number of events (100000), and the seconds of each outage (120).
 */
public final class Faults {
    private static final int FAULTS = 50;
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
        long seed = arguments.length > 0 ? Long.parseLong(arguments[0]) : 1;
        int events = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 100_000;
        Duration outage = Duration.ofSeconds(arguments.length > 2 ? Long.parseLong(arguments[2]) : 120);
        boolean kept;
        try (Cluster cluster = new Cluster()) {
            cluster.add(Map.of());
            cluster.add(Map.of());
            cluster.restore();
            try (FaultRun run = new FaultRun(cluster, seed, 20, Math.max(10, events / 500), outage)) {
                long began = System.nanoTime();
                for (Fault fault : plan(new Random(seed))) {
                    System.err.printf(
                            "%4d s %7d events  %s%n",
                            (System.nanoTime() - began) / 1_000_000_000,
                            run.ledger().events(),
                            fault);
                    if (!QUICK.contains(fault)) {
                        // Each of these is timed from a cluster that is whole, or has only one instance to lose.
                        if (cluster.alive().size() < 2) {
                            cluster.restore();
                        }
                        run.catchUp();
                    }
                    run.inject(fault);
                }
                kept = report(run, run.finish(events), outage);
            }
        }
        System.exit(kept ? 0 : 1);
    }

    /** A third instance comes first. Then every other fault once, and the quick ones again, in a seeded order. */
    private static List<Fault> plan(Random random) {
        List<Fault> plan = new ArrayList<>(EnumSet.complementOf(EnumSet.of(Fault.ADD_INSTANCE)));
        while (plan.size() < FAULTS - 1) {
            plan.add(QUICK.get(random.nextInt(QUICK.size())));
        }
        Collections.shuffle(plan, random);
        plan.add(0, Fault.ADD_INSTANCE);
        return plan;
    }

    private static boolean report(FaultRun run, Map<Breach, List<String>> breaches, Duration outage) {
        String row = "%-42s %10s   %s%n";
        System.out.printf(row, "", "measured", "target");
        System.out.printf(row, "events", run.ledger().events(), "at least 100000");
        System.out.printf(row, "faults", FAULTS, "at least 50");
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
                "%.1f".formatted(Collections.max(run.takeovers()).toMillis() / 1000.0),
                "at most 15");
        return breaches.isEmpty();
    }
}
