package dev.surety.cli;

import static java.util.Objects.requireNonNullElse;

import dev.surety.cli.warehouse.Secrets;
import dev.surety.gate.Gate;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.net.ConnectException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The subcommands of the jar. Each exits with 0 only for yes. */
@Command(
        name = "surety",
        description = "Without a subcommand, starts the service.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        subcommands = {
            CertifyCommand.class,
            CompareCommand.class,
            TrialCommand.class,
            BatchCommand.class,
            PlanCommand.class,
            ExportCommand.class,
            GateCommand.class,
            VerifyCommand.class
        },
        exitCodeListHeading = "%nExit codes:%n",
        exitCodeList = {
            "0:ACCEPT (in a comparison, of any candidate), ALLOW, or sound evidence",
            "1:REJECT, DENY, a harmful or closed trial, or evidence that does not hold",
            "2:a bad command line, a refusal, or no answer",
            "3:PENDING, or a trial that is still open"
        })
public final class Commands {

    static final int YES = 0;
    static final int NO = 1;
    static final int FAILED = 2;
    static final int PENDING = 3;

    private Commands() {}

    /** The service's own arguments all look like {@code --name=value}. */
    public static boolean handles(String[] args) {
        return args.length > 0 && (!args[0].startsWith("--") || args[0].equals("--help"));
    }

    public static int run(PrintWriter out, PrintWriter err, String... args) {
        Secrets secrets = new Secrets(List.of(args), System.getenv(Secrets.PASSWORD_VARIABLE));
        CommandLine commands = new CommandLine(new Commands());
        CommandLine.IParameterExceptionHandler usual = commands.getParameterExceptionHandler();
        return commands.setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((e, given) -> {
                    String message = String.valueOf(e.getMessage());
                    String hidden = secrets.hiddenIn(message);
                    return usual.handleParseException(
                            hidden.equals(message) ? e : new CommandLine.ParameterException(e.getCommandLine(), hidden),
                            given);
                })
                .setExecutionExceptionHandler((e, line, parsed) -> {
                    err.println(secrets.hiddenIn(explain(e)));
                    return FAILED;
                })
                .execute(args);
    }

    private static String explain(Exception e) {
        if (e instanceof ConnectException) {
            return "The service cannot be reached. Start it, or set --url.";
        }
        return e instanceof FileNotFoundException || e instanceof NoSuchFileException
                ? "No such file: " + e.getMessage()
                : requireNonNullElse(e.getMessage(), e.toString());
    }

    /** An option's value is a digest, or else names the file whose bytes have it. */
    static String digestOf(String option) throws IOException {
        if (option.matches(Gate.DIGEST)) {
            return option;
        }
        try (InputStream in = Files.newInputStream(Path.of(option))) {
            return DigestUtils.sha256Hex(in);
        }
    }
}
