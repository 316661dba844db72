package dev.surety.certification;

import static dev.surety.certification.EvidenceFormat.ATTESTATION;
import static dev.surety.certification.EvidenceFormat.BASELINE;
import static dev.surety.certification.EvidenceFormat.CANDIDATE;
import static dev.surety.certification.EvidenceFormat.FORMAT;
import static dev.surety.certification.EvidenceFormat.FORMAT_ENTRY;
import static dev.surety.certification.EvidenceFormat.INPUT;
import static dev.surety.certification.EvidenceFormat.SHADOW;
import static dev.surety.certification.EvidenceFormat.WITNESS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.dataset.CanonicalLog;
import dev.surety.engine.Provenance;
import dev.surety.engine.Rechecker;
import dev.surety.engine.Settings;
import dev.surety.engine.Verdict;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.ShadowPolicy;
import dev.surety.model.ModelTable;
import dev.surety.platform.StoredJson;
import dev.surety.policy.PolicyTable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.function.IOFunction;
import org.jspecify.annotations.Nullable;

/** Verifies an evidence archive with no server and no database: its signature, its digests, then the check itself. */
public final class Verifier {

    private static final int LARGEST_ATTESTATION = 256 << 20;

    private final ZipFile zip;

    /** @param claim absent unless a trusted key signed it */
    public record Finding(
            boolean sound, String reason, @Nullable Claim claim) {}

    private Verifier(ZipFile zip) {
        this.zip = zip;
    }

    /** Sound only for an ACCEPT that a trusted key signed and whose bounds come out the same again. */
    public static Finding verify(Path archive, List<PublicKey> trusted) {
        Claim claim = null;
        try (ZipFile zip = new ZipFile(archive.toFile())) {
            Verifier verifier = new Verifier(zip);
            claim = verifier.claim(trusted);
            verifier.recompute(claim);
            return new Finding(
                    true,
                    "The signature, the digests and the bound all hold. "
                            + claim.certificate().reason(),
                    claim);
        } catch (IOException | GeneralSecurityException | RuntimeException e) {
            return new Finding(false, requireNonNullElse(e.getMessage(), "The archive is malformed."), claim);
        }
    }

    private Claim claim(List<PublicKey> trusted) throws IOException, GeneralSecurityException {
        require(
                zip.stream().map(ZipEntry::getName).distinct().count() == zip.size(),
                "The archive has two entries of one name.");
        require(
                FORMAT.equals(new String(read(FORMAT_ENTRY, in -> in.readNBytes(100)), UTF_8)),
                "The archive has a format that this release cannot read.");
        DsseEnvelope envelope = StoredJson.read(
                new String(read(ATTESTATION, in -> in.readNBytes(LARGEST_ATTESTATION)), UTF_8), DsseEnvelope.class);
        return Claim.ofStatement(envelope.open(trusted)
                .orElseThrow(() -> new IllegalArgumentException("No trusted key signed this attestation.")));
    }

    private void recompute(Claim claim) throws IOException {
        CertificateBody certificate = claim.certificate();
        CertificationRequest request = claim.context().request();
        requireDigest(INPUT, certificate.inputSha256());
        requireDigest(BASELINE, certificate.baselineSha256());
        requireDigest(CANDIDATE, certificate.candidateSha256());
        requireDigest(WITNESS, claim.context().witnessSha256());
        require(certificate.verdict() == Verdict.ACCEPT, "The verdict is REJECT.");
        require(
                certificate.policySha256().equals(certificate.candidateSha256()),
                "The certified policy is not the candidate.");

        Policy baseline = read(BASELINE, PolicyTable::load);
        Policy candidate = read(CANDIDATE, PolicyTable::load);
        Policy uploaded = request.candidatePolicyId() == null ? null : candidate;
        Problem problem = request.datasetId() != null
                ? Problem.of(
                        this.<Log>read(
                                INPUT,
                                in -> CanonicalLog.load(in, claim.context().inputRows())),
                        baseline,
                        uploaded,
                        request.toDeclarations())
                : Problem.of(this.<Model>read(INPUT, ModelTable::load), baseline, uploaded, request.toDeclarations());
        boolean fromLog = certificate.assumptions().stream()
                .anyMatch(premise -> premise.code().equals("BASELINE_FROM_LOG"));
        Settings settings = request.toSettings();
        CertificateBody.Shadow shadow = certificate.shadow();
        Rechecker.Recheck again = new Rechecker(
                        problem, settings, new Provenance(certificate.inputSha256(), fromLog, null))
                .recheck(
                        certificate.method(),
                        certificate.check(),
                        candidate,
                        shadow != null,
                        read(WITNESS, WitnessFormat::read));
        if (shadow != null) {
            ShadowPolicy policy = requireNonNull(again.candidate().shadow()).policy();
            requireDigest(SHADOW, shadow.modelSha256());
            require(
                    new ModelTable(policy.shadow()).sha256().equals(shadow.modelSha256())
                            && policy.startByLabel().equals(shadow.initialDistribution()),
                    "The shadow model is not the one that was checked.");
        }

        compare(certificate, again, settings, 1e-9 * problem.returnRange().magnitude());
    }

    private static void compare(
            CertificateBody certificate, Rechecker.Recheck again, Settings settings, double rounding) {
        requireClose(
                "improvement",
                certificate.improvement().lowerBound(),
                again.bounds().improvement(),
                rounding);
        requireClose(
                "candidate's return",
                certificate.candidateReturn().lowerBound(),
                again.bounds().candidate(),
                rounding);
        requireClose(
                "baseline's return",
                certificate.baselineReturn().upperBound(),
                again.bounds().baseline(),
                rounding);
        requireClose("loss", certificate.lossBound(), again.loss().bound(), rounding);
        double closedForm = requireNonNullElse(again.loss().closedForm(), 0.0);
        requireClose(
                "closed-form loss",
                requireNonNullElse(certificate.closedFormLossBound(), 0.0),
                closedForm,
                rounding + 1e-6 * closedForm);
        require(
                again.bounds().improvement() > settings.margin(),
                "The bound does not exceed the margin, so this is no ACCEPT.");
        require(
                certificate.confidence() == settings.confidence() && certificate.guarantee() == again.guarantee(),
                "The confidence or the guarantee is not that of the check.");
    }

    private void requireDigest(String entry, String expected) throws IOException {
        require(
                this.<String>read(entry, DigestUtils::sha256Hex).equals(expected),
                entry + " does not match its signed digest.");
    }

    private <T> T read(String name, IOFunction<InputStream, T> reader) throws IOException {
        ZipEntry entry = zip.getEntry(name);
        require(entry != null, "The archive lacks " + name + ".");
        try (InputStream in = zip.getInputStream(entry)) {
            return reader.apply(in);
        }
    }

    private static void requireClose(String what, double claimed, double found, double rounding) {
        require(
                Math.abs(claimed - found) <= rounding,
                "The certificate bounds the %s by %s, and the evidence by %s.".formatted(what, claimed, found));
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
