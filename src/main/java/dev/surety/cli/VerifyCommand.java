package dev.surety.cli;

import dev.surety.certification.Claim;
import dev.surety.certification.ReturnKind;
import dev.surety.certification.Verifier;
import dev.surety.engine.mdp.Figures;
import dev.surety.internal.json.StoredJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.spec.X509EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "verify",
        description = "Recomputes a certificate's bound from its evidence, with no server. It cannot see a revocation.")
@SuppressWarnings("NullAway.Init") // picocli sets the required fields.
final class VerifyCommand implements Callable<Integer> {

    private static final Pattern PEM = Pattern.compile("-----BEGIN PUBLIC KEY-----([^-]+)-----END PUBLIC KEY-----");

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @CommandLine.Parameters(paramLabel = "ARCHIVE")
    private Path archive;

    @Option(
            names = "--key",
            required = true,
            description = "A file of public keys that you trust, in PEM, or a saved answer of /signing-keys.")
    private List<Path> keyFiles;

    @Option(names = "--json", description = "Print the finding as JSON.")
    private boolean json;

    @Override
    public Integer call() throws IOException, GeneralSecurityException {
        List<PublicKey> trusted = new ArrayList<>();
        for (Path file : keyFiles) {
            for (Matcher pem = PEM.matcher(Files.readString(file).replace("\\n", "\n")); pem.find(); ) {
                trusted.add(KeyFactory.getInstance("EC")
                        .generatePublic(
                                new X509EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1)))));
            }
        }
        if (trusted.isEmpty() || !Files.isRegularFile(archive)) {
            throw new IOException(trusted.isEmpty() ? "--key holds no public key." : "No such file: " + archive);
        }
        Verifier.Finding finding = Verifier.verify(archive, trusted);
        Claim claim = finding.claim();
        String subject = claim == null
                ? ""
                : "%npolicy %s%nbaseline %s%ndiscount %s%s%s"
                        .formatted(
                                claim.certificate().candidateSha256(),
                                claim.certificate().baselineSha256(),
                                Optional.ofNullable(claim.context().request().discount())
                                        .map(Figures::full)
                                        .orElse("none"),
                                reachOf(claim.context().request().returnKind()),
                                claim.certificate().standard() == null
                                        ? ""
                                        : "%nstandard %s"
                                                .formatted(claim.certificate().standard()));
        spec.commandLine().getOut().println(json ? StoredJson.write(finding) : summary(finding) + subject);
        return switch (finding.status()) {
            case SOUND -> Commands.YES;
            case NOT_SOUND, NEEDS_NEWER_RELEASE -> Commands.NO;
            case VERIFIER_FAILED -> Commands.FAILED;
        };
    }

    /** A REJECT claims nothing, so there is no proof to hold or fail. */
    private static String summary(Verifier.Finding finding) {
        return finding.reason().equals(Claim.SIGNED_REJECT)
                ? "REJECT: The signature and the files' digests are right. The verdict is REJECT, so this evidence certifies no new policy."
                : heading(finding.status()) + finding.reason();
    }

    private static String reachOf(ReturnKind kind) {
        if (kind.horizon() != null) {
            return "%nhorizon %s".formatted(kind.horizon());
        }
        return kind.eachDecision() ? "%neach decision by its own reward".formatted() : "";
    }

    private static String heading(Verifier.Status status) {
        return switch (status) {
            case SOUND -> "SOUND: ";
            case NOT_SOUND -> "NOT SOUND: ";
            case NEEDS_NEWER_RELEASE, VERIFIER_FAILED -> "NOT VERIFIED: ";
        };
    }
}
