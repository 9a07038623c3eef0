package io.replan.cli;

import io.replan.format.ScheduleJson;
import io.replan.format.Words;
import io.replan.format.file.FileOptions;
import io.replan.format.file.ShopFile;
import io.replan.format.file.ShopFiles;
import io.replan.format.report.ScheduleTable;
import io.replan.format.report.TaskCsv;
import io.replan.schedule.Schedule;
import io.replan.shop.BadInputException;
import io.replan.shop.Policy;
import io.replan.shop.Shop;
import io.replan.shop.SolverNames;
import io.replan.solver.Planner;
import io.replan.solver.Request;
import io.replan.solver.model.Budget;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code replan solve}. */
@Command(
        name = "solve",
        header = "Plan shops from files, with no servers.",
        description =
                "Without --time-budget it searches for the shop's timeBudget plus improveFor, 10.1 s by default, and stops early at a proven optimum. Ctrl-C gives the best plan so far.",
        abbreviateSynopsis = true,
        footerHeading = "%nExamples:%n",
        footer = {
            "  replan solve shop.json --time-budget 1s --json",
            "  replan solve orders.xlsx -o plan.xlsx -o plan.html",
            "  replan solve tables/ --date-order dmy --time-zone Europe/Berlin"
        })
final class SolveCommand implements Callable<Integer> {
    private record Input(Path path, String id, Shop shop) {}

    @Spec
    CommandSpec spec;

    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description =
                    "A shop: JSON, an .xlsx workbook, a CSV file, a folder of CSV files, or a benchmark instance. - is standard input.")
    private List<Path> files = new ArrayList<>();

    @Mixin
    BudgetOptions budget;

    @Option(
            names = "--solver",
            paramLabel = "NAME",
            completionCandidates = Solvers.class,
            description = "One of: ${COMPLETION-CANDIDATES}.")
    private @Nullable String solver;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of the search. Default: 1.")
    private long seed = 1;

    @Option(names = "--json", description = "Print each schedule as one line of JSON, in place of a table.")
    private boolean json;

    @Option(names = "--csv", description = "Print the tasks as CSV, in place of a table.")
    private boolean csv;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description =
                    "Write the schedule to a file, in the form of its ending: .xlsx, .html (a Gantt chart), .csv, .json or .txt. May be repeated.")
    private List<Path> outputs = new ArrayList<>();

    @Mixin
    FileFlags fileFlags;

    /** Lists the solvers in the help. */
    static final class Solvers implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return SolverNames.ALL.iterator();
        }
    }

    @Override
    public Integer call() {
        checkFlags();
        Function<Duration, Budget> starter = budget.starter();
        List<OutputFile> targets =
                outputs.stream().map(path -> OutputFile.of(path, files.get(0))).toList();
        Runnable rehearsal = budget.rehearse(Policy.DEFAULT.improveFor());
        List<Input> inputs = readAll();
        rehearsal.run();
        Planner planner = new Planner();
        return Interruption.guard(interrupted -> {
            try {
                if (csv) {
                    print(TaskCsv.header());
                }
                for (Input input : inputs) {
                    deliver(solve(planner, input, starter, interrupted), input.shop(), targets);
                }
                return 0;
            } catch (BadInputException | CommandFailure e) {
                return Main.report(e, err());
            }
        });
    }

    private void checkFlags() {
        if (json && csv) {
            throw new BadInputException(
                    "--csv", "It cannot stand beside --json. Give one of them, and write the other with --output.");
        }
        if (!outputs.isEmpty() && files.size() > 1) {
            throw new BadInputException(
                    "--output",
                    "It takes the schedule of one shop, and there are " + files.size() + ". Solve them one by one.");
        }
        if (solver != null && !SolverNames.ALL.contains(solver)) {
            throw new BadInputException(
                    "--solver",
                    "There is no solver " + Words.quote(solver) + ". " + Words.suggest(solver, SolverNames.ALL));
        }
    }

    /** Every file is read before any is solved, so that a bad one costs no waiting and leaves no gap in the output. */
    private List<Input> readAll() {
        FileOptions options = fileFlags.options();
        long now = Instant.now().getEpochSecond() / 60 * 60;
        List<BadInputException.Fault> faults = new ArrayList<>();
        List<Input> inputs = new ArrayList<>();
        for (Path path : files) {
            try {
                ShopFile file = ShopFiles.read(path, options, now);
                file.notes().forEach(note -> err().println(path + ": " + note));
                Shop shop = file.shop();
                inputs.add(new Input(
                        path,
                        ShopFiles.idOf(path),
                        solver == null ? shop : shop.withPolicy(shop.policy().withSolver(solver))));
            } catch (BadInputException e) {
                faults.addAll(e.faults());
            }
        }
        if (!faults.isEmpty()) {
            throw new BadInputException(faults);
        }
        return inputs;
    }

    private Schedule solve(
            Planner planner, Input input, Function<Duration, Budget> starter, BooleanSupplier interrupted) {
        Policy policy = input.shop().policy();
        Request request = Request.fresh(input.id(), input.shop(), seed)
                .watchedBy(new SearchProgress(err(), input.id(), input.shop().unit(), System::nanoTime));
        try {
            return planner.plan(
                    request,
                    starter.apply(policy.timeBudget().plus(policy.improveFor())).until(interrupted));
        } catch (BadInputException e) {
            throw new BadInputException(input.path().toString(), String.valueOf(e.getMessage()));
        }
    }

    private void deliver(Schedule schedule, Shop shop, List<OutputFile> targets) {
        if (json) {
            print(new String(ScheduleJson.write(schedule), StandardCharsets.UTF_8) + "\n");
        } else if (csv) {
            print(TaskCsv.rows(schedule.tasks(), schedule.shop(), shop.zone()));
        } else if (targets.isEmpty()) {
            print(ScheduleTable.write(schedule, shop) + (files.size() > 1 ? "\n" : ""));
        } else {
            print(ScheduleTable.summary(schedule));
        }
        if (csv && !schedule.blocked().isEmpty()) {
            err().println("Some work of " + schedule.shop()
                    + " is blocked, and is not in the CSV. Run without --csv to see why.");
        }
        for (OutputFile target : targets) {
            target.write(schedule, shop);
            err().println("Wrote " + target.path());
        }
    }

    private void print(String text) {
        Main.print(spec.commandLine().getOut(), text);
    }

    private PrintWriter err() {
        return spec.commandLine().getErr();
    }
}
