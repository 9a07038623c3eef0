package io.replan.cli;

import com.github.luben.zstd.ZstdInputStream;
import io.replan.audit.Audit;
import io.replan.audit.BrokenHistoryException;
import io.replan.audit.Link;
import io.replan.format.Words;
import io.replan.format.file.InputFiles;
import io.replan.shop.BadInputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code replan verify}. */
@Command(
        name = "verify",
        footerHeading = "%nExample:%n",
        footer = "  replan verify plant-a.jsonl",
        description = {
            "Checks a shop's exported history, with no servers.",
            "It checks the hash chain, the state rebuilt from the events, and every schedule. It exits with 1 and names"
                    + " the first record that is edited, missing or out of order."
        })
final class VerifyCommand implements Callable<Integer> {
    private static final int REVISIONS_PER_PROGRESS_LINE = 1000;
    private static final int ZSTD_MAGIC = 0xB528;

    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description =
                    "What `replan audit export` wrote, after any archives, oldest first. Plain, gzip or zstd; - for standard input.")
    private List<Path> files = new ArrayList<>();

    @Option(
            names = "--anchor",
            paramLabel = "HASH",
            description =
                    "The chain.hash of a schedule that you received. The history must contain it. May be repeated.")
    private List<String> anchors = new ArrayList<>();

    @Override
    public Integer call() {
        PrintWriter err = spec.commandLine().getErr();
        Audit audit = new Audit(hashes(), revision -> {
            if (revision % REVISIONS_PER_PROGRESS_LINE == 0) {
                err.println(Words.count(revision) + " revisions hold so far.");
            }
        });
        for (Path file : files) {
            try (InputStream part = open(file)) {
                audit.read(part);
            } catch (BrokenHistoryException e) {
                throw new CommandFailure(
                        "The history does not hold" + (files.size() > 1 ? " in " + file : "") + ". " + e.getMessage(),
                        e);
            } catch (IOException e) {
                throw InputFiles.within(file.toString(), InputFiles.unreadable(e));
            }
        }
        Audit.Report report = audit.report();
        if (!report.anchorsMissing().isEmpty()) {
            throw new CommandFailure(
                    "The history does not contain the anchor %s. It is rewritten, ends too early, or is another shop's."
                            .formatted(String.join(", ", report.anchorsMissing())));
        }
        Main.print(spec.commandLine().getOut(), describe(report, audit.start()));
        return ExitCode.OK;
    }

    private Set<String> hashes() {
        for (String anchor : anchors) {
            if (!anchor.matches("\\p{XDigit}{64}")) {
                throw new BadInputException(
                        "--anchor",
                        Words.quote(anchor) + " is no hash. Give the 64 digits of a schedule's chain.hash.");
            }
        }
        return anchors.stream().map(anchor -> anchor.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
    }

    private static InputStream open(Path file) throws IOException {
        InputStream in = new BufferedInputStream(file.toString().equals("-") ? System.in : Files.newInputStream(file));
        in.mark(2);
        int magic = in.read() | in.read() << 8;
        in.reset();
        if (magic == 0xFEFF || magic == 0xFFFE) {
            in.close();
            throw new BadInputException(
                    file.toString(),
                    "It was saved as UTF-16, which changes the bytes that are hashed. Export it again with --output.");
        }
        if (magic == ZSTD_MAGIC) {
            return new ZstdInputStream(in);
        }
        return magic == GZIPInputStream.GZIP_MAGIC ? new GZIPInputStream(in, 1 << 16) : in;
    }

    private String describe(Audit.Report report, Link start) {
        StringBuilder text = new StringBuilder("The history of %s holds: %s events applied, %s refused, %s revisions.\n"
                .formatted(
                        Words.quote(report.shop()),
                        Words.count(report.applied()),
                        Words.count(report.rejected()),
                        Words.count(report.revisions())));
        text.append("Its head is record %s, with hash %s.\n"
                .formatted(report.head().position(), report.head().hash()));
        if (start.position() > 0) {
            text.append("It begins at a checkpoint, after record %s. Give the archives first to check the whole.\n"
                    .formatted(start.position()));
        }
        if (report.otherVersions() > 0) {
            text.append(
                    "The state's hash differs in %s revisions that another version of Replan wrote. Verify with that version too.\n"
                            .formatted(Words.count(report.otherVersions())));
        }
        return text.append(
                        anchors.isEmpty()
                                ? "To rule out a rewritten chain, give --anchor with a hash that you hold from elsewhere.\n"
                                : "It contains every anchor.\n")
                .toString();
    }
}
