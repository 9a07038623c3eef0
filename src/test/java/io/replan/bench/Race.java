package io.replan.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.bench.peer.CpSatPeer;
import io.replan.bench.peer.TimefoldPeer;
import io.replan.bench.peer.Trace;
import io.replan.schedule.Schedule;
import io.replan.shop.Shop;
import io.replan.solver.model.Problem;
import io.replan.testing.OwnServers;
import io.replan.testing.Solving;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Races Replan, Timefold and CP-SAT, one after another on each shop, and verifies every plan. */
@Command(name = "bench/run Race", mixinStandardHelpOptions = true)
public final class Race implements Callable<Integer> {
    static final List<Double> MARKS = List.of(0.1, 1.0, 10.0);

    /** A peer's answer counts if it comes within this many times the mark. */
    private static final double GRACE = 1.1;

    @Parameters(paramLabel = "FOLDER", description = "Folders of shops or instances. Default: generated shops.")
    private List<Path> folders = new ArrayList<>();

    @Option(names = "--seconds", description = "The longest budget: 0.1, 1 or 10.")
    private double seconds = 10;

    @Option(names = "--alone", description = "Leave the peers out.")
    private boolean alone;

    @Option(names = "--plot", paramLabel = "FILE.svg", description = "Also draw the gaps against time.")
    private Path plot;

    public static void main(String... arguments) {
        OwnServers.quietClients();
        System.exit(new CommandLine(new Race()).execute(arguments));
    }

    @Override
    public Integer call() throws IOException {
        List<Family> families = new ArrayList<>(folders.isEmpty() ? Family.generated() : List.of());
        for (Path folder : folders) {
            families.add(Family.of(folder));
        }
        Map<String, Map<String, double[]>> results = new LinkedHashMap<>();
        families.forEach(family -> results.put(family.name(), race(family)));
        System.out.printf("Mean gap to the best known value, or to the best of this run, in %%%n%-14s %-9s", "", "");
        marks().forEach(mark -> System.out.printf("%8s s", mark));
        System.out.println();
        results.forEach((family, gaps) -> gaps.forEach(
                (solver, row) -> System.out.printf("%-14s %-9s%s%n", family, solver, cells(row, "%10.2f"))));
        if (plot != null) {
            Files.writeString(plot, RacePlot.svg(results));
        }
        return 0;
    }

    private DoubleStream marks() {
        return MARKS.stream().mapToDouble(mark -> mark).filter(mark -> mark <= seconds);
    }

    /** By solver: the mean gap at each mark; infinite where it had no plan for some shop. */
    private Map<String, double[]> race(Family family) {
        Shop first = family.entries().get(0).shop();
        Runs.warmUp(first);
        if (!alone) {
            TimefoldPeer.solve(Solving.problem(first), 0.5);
            TimefoldPeer.solve(Solving.problem(first), 1.5);
        }
        Map<String, double[]> gaps = new LinkedHashMap<>();
        for (Family.Entry entry : family.entries()) {
            Map<String, double[]> values = new LinkedHashMap<>();
            List<Schedule> own =
                    marks().mapToObj(mark -> Runs.solve(entry.shop(), mark)).toList();
            values.put("Replan", own.stream().mapToDouble(Runs::value).toArray());
            if (!alone) {
                Problem problem = Solving.problem(entry.shop());
                values.put("Timefold", values(TimefoldPeer.solve(problem, seconds), problem));
                values.put("CP-SAT", values(CpSatPeer.solve(problem, seconds), problem));
            }
            double best = Double.isNaN(entry.best())
                    ? values.values().stream()
                            .flatMapToDouble(Arrays::stream)
                            .min()
                            .orElseThrow()
                    : entry.best();
            System.err.printf(
                    "%-14s %-14s best %-8.0f bound %-8s",
                    family.name(),
                    entry.name(),
                    best,
                    own.get(own.size() - 1).objective().lowerBound().toPlainString());
            values.forEach((solver, row) -> {
                System.err.print("  " + solver + cells(row, " %7.0f"));
                double[] mean = gaps.computeIfAbsent(solver, unused -> new double[row.length]);
                Arrays.setAll(
                        mean,
                        at -> mean[at]
                                + 100
                                        * (row[at] - best)
                                        / Math.max(1, best)
                                        / family.entries().size());
            });
            System.err.println();
        }
        return gaps;
    }

    private double[] values(Trace trace, Problem problem) {
        trace.plan().ifPresent(plan -> {
            Solving.verified(plan, 0);
            assertThat(plan.cost)
                    .isLessThanOrEqualTo(trace.costBy(Double.MAX_VALUE).orElseThrow());
        });
        return marks().map(mark -> trace.costBy(mark * GRACE)
                        .map(cost -> Solving.units(problem, cost))
                        .orElse(Double.POSITIVE_INFINITY))
                .toArray();
    }

    private static String cells(double[] row, String format) {
        return Arrays.stream(row)
                .mapToObj(value -> String.format(Locale.ROOT, format, value).replace("Infinity", "    none"))
                .collect(Collectors.joining());
    }
}
