package io.replan.cli;

import io.quarkus.runtime.annotations.QuarkusMain;
import io.replan.audit.ProgramVersion;
import io.replan.format.Words;
import io.replan.shop.BadInputException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code replan} command. Quarkus starts only where a subcommand starts it. */
@QuarkusMain
@Command(
        name = "replan",
        description = "Plans a shop's orders on its machines, and plans again whenever something happens.",
        scope = ScopeType.INHERIT,
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        sortOptions = false,
        subcommands = {
            DemoCommand.class,
            ServeCommand.class,
            SolveCommand.class,
            ReplayCommand.class,
            SendCommand.class,
            WatchCommand.class,
            AuditCommand.class,
            VerifyCommand.class,
            DoctorCommand.class,
            RepublishCommand.class,
            BackupCommand.class,
            ExportShopCommand.class,
            ImportShopCommand.class,
        })
public final class Main {
    /** Reads the version that the build wrote. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"replan " + ProgramVersion.CURRENT};
        }
    }

    private Main() {}

    public static void main(String... arguments) {
        System.setOut(new PrintStream(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8));
        System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8));
        System.exit(run(
                new PrintWriter(System.out, true, StandardCharsets.UTF_8),
                new PrintWriter(System.err, true, StandardCharsets.UTF_8),
                arguments));
    }

    /** Runs one command, and returns its exit code: 0 on success, 2 for bad input, 1 otherwise. */
    public static int run(PrintWriter out, PrintWriter err, String... arguments) {
        try {
            CommandLine commands = new CommandLine(new Main())
                    .setOut(out)
                    .setErr(err)
                    .setExpandAtFiles(false)
                    .registerConverter(Path.class, Main::path)
                    .setParameterExceptionHandler((mistake, unused) -> explain(mistake, err))
                    .setExecutionExceptionHandler((failure, command, parsed) -> report(failure, err));
            if (arguments.length == 0) {
                commands.usage(err);
                return ExitCode.USAGE;
            }
            return commands.execute(arguments);
        } catch (ExceptionInInitializerError e) {
            return report(Objects.requireNonNullElse(e.getCause(), e), err);
        } catch (OutOfMemoryError e) {
            err.println("Java ran out of memory. Give it more, as in JAVA_OPTS=-Xmx2g.");
            return ExitCode.SOFTWARE;
        } finally {
            out.flush();
            err.flush();
        }
    }

    private static Path path(String name) {
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            throw new TypeConversionException(
                    "this system cannot name the file " + Words.quote(name) + "; try LC_ALL=C.UTF-8");
        }
    }

    private static int explain(ParameterException mistake, PrintWriter err) {
        err.println(mistake.getMessage());
        UnmatchedArgumentException.printSuggestions(mistake, err);
        err.println("See " + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help.");
        return ExitCode.USAGE;
    }

    /** Only a fault of the program itself gets a stack trace. */
    static int report(Throwable failure, PrintWriter err) {
        if (failure instanceof BadInputException) {
            err.println(failure.getMessage());
            return ExitCode.USAGE;
        }
        if (failure instanceof CommandFailure) {
            err.println(failure.getMessage());
        } else if (failure instanceof IOException || failure instanceof UncheckedIOException) {
            err.println("Reading or writing failed: " + failure.getMessage());
        } else {
            failure.printStackTrace(err);
        }
        return ExitCode.SOFTWARE;
    }

    /** Prints a result, and fails if nobody receives it. */
    static void print(PrintWriter out, String text) {
        out.print(text);
        if (out.checkError()) {
            throw new CommandFailure("The output cannot be written: its pipe is closed, or its disk is full.");
        }
    }
}
