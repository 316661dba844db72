import dev.surety.client.ApiClient;
import dev.surety.client.ApiException;
import dev.surety.client.api.AccessApi;
import dev.surety.client.api.CertificationsApi;
import dev.surety.client.api.DatasetsApi;
import dev.surety.client.api.EvidenceApi;
import dev.surety.client.api.GateApi;
import dev.surety.client.api.PoliciesApi;
import dev.surety.client.api.StandardsApi;
import dev.surety.client.api.TrialsApi;
import dev.surety.client.model.BatchRequest;
import dev.surety.client.model.CertificationRequest;
import dev.surety.client.model.DecimalMark;
import dev.surety.client.model.Guardrail;
import dev.surety.client.model.KeyRequest;
import dev.surety.client.model.Problem;
import dev.surety.client.model.Range;
import dev.surety.client.model.RevokeRequest;
import dev.surety.client.model.Scope;
import dev.surety.client.model.StandardRequest;
import dev.surety.client.model.Verdict;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Collectors;

/** Takes the generated Java client through the API, and prints what ClientsIT expects. */
class Walk {
    public static void main(String[] args) throws Exception {
        var client = new ApiClient().setBasePath(args[0]).setReadTimeout(0).setTempFolderPath(args[2]);
        client.setBearerToken(args[1]);
        var datasets = new DatasetsApi(client);
        var policies = new PoliciesApi(client);
        var jobs = new CertificationsApi(client);

        var log = datasets.uploadDataset(new File("examples/retention/log.csv"))
                .name("Zoë's log & more")
                .episode("customer")
                .step("month")
                .decimal(DecimalMark.POINT)
                .execute();
        print(
                "uploaded",
                log.getTransitions(),
                datasets.getDataset(log.getId()).getName().equals("Zoë's log & more"));
        var baseline = policies.uploadPolicy(new File("examples/retention/baseline.csv"))
                .execute();

        var request = new CertificationRequest()
                .datasetId(log.getId())
                .baselinePolicyId(baseline.getId())
                .discount(0.9)
                .rewardRange(new Range().min(0.0).max(1.0));
        String job = jobs.certify(request, "java").getId();
        var certificate = jobs.getCertification(job, 600).getCertificate();
        print("certified", certificate.getVerdict(), certificate.getGuarantee());
        print(
                "listed",
                jobs.listCertifications()
                        .verdict(Verdict.ACCEPT)
                        .execute()
                        .getItems()
                        .get(0)
                        .getId()
                        .equals(job));

        byte[] content = Files.readAllBytes(
                policies.getPolicyContent(certificate.getPolicyId()).toPath());
        print(
                "downloaded",
                HexFormat.of()
                        .formatHex(MessageDigest.getInstance("SHA-256").digest(content))
                        .equals(certificate.getPolicySha256()));
        print(
                "evidence",
                new String(
                        Files.readAllBytes(
                                new EvidenceApi(client).getEvidence(job).toPath()),
                        0,
                        2));

        var question = new GateApi(client).askGate(certificate.getPolicySha256(), baseline.getSha256());
        print("gate", question.minConfidence(0.95).execute().getDecision());
        jobs.revokeCertification(job, new RevokeRequest().reason("A test."));
        print("gate", question.execute().getDecision());
        print(
                "key",
                new AccessApi(client)
                        .createKey(new KeyRequest().name("gate").addScopesItem(Scope.CHECK))
                        .getScopes()
                        .get(0));

        certifyAnAbTest(client, Path.of(args[2], "arm.csv"));
        readAnError(datasets, Path.of(args[2], "bad.csv"));
    }

    private static void certifyAnAbTest(ApiClient client, Path arm) throws IOException, ApiException {
        var log = new DatasetsApi(client)
                .uploadDataset(new File("examples/ab-test/test.csv"))
                .action("version")
                .features("platform")
                .compute(Arrays.asList("kept:least(retained, 1)", "reward:kept"))
                .execute();
        new StandardsApi(client)
                .setStandard(new StandardRequest()
                        .name("arms")
                        .rewardRange(new Range().min(0.0).max(1.0))
                        .putColumnsItem("compute", log.getParameters().get("compute"))
                        .addGuardrailsItem(
                                new Guardrail().where("platform = 'web'").margin(-0.1)));
        var request = new CertificationRequest()
                .datasetId(log.getId())
                .evenSplit(true)
                .standard("arms");
        var policies = new PoliciesApi(client);
        request.baselinePolicyId(
                policies.uploadPolicy(Files.writeString(arm, "action\nold\n").toFile())
                        .execute()
                        .getId());
        request.candidatePolicyId(
                policies.uploadPolicy(Files.writeString(arm, "action\nnew\n").toFile())
                        .execute()
                        .getId());
        var jobs = new CertificationsApi(client);
        var certificate =
                jobs.getCertification(jobs.certify(request, null).getId(), 600).getCertificate();
        print(
                "arms",
                certificate.getVerdict(),
                certificate.getGuardrails().get(0).getHolds());
        print(
                "standard",
                new GateApi(client)
                        .askGate(certificate.getPolicySha256(), certificate.getBaselineSha256())
                        .standard("arms")
                        .execute()
                        .getDecision());

        var trials = new TrialsApi(client);
        String trial = trials.startTrial(request.datasetId(null), null).getId();
        trials.addBatch(trial, new BatchRequest().datasetId(log.getId()), null);
        var ended = trials.getTrial(trial, 600);
        print("trial", ended.getStatus(), ended.getLooks().get(0).getRows());
    }

    private static void readAnError(DatasetsApi datasets, Path file) throws IOException {
        Files.writeString(file, "state,action,reward\ngold,wait,lots\n");
        try {
            datasets.uploadDataset(file.toFile()).execute();
        } catch (ApiException refusal) {
            Problem problem = Problem.fromJson(refusal.getResponseBody());
            print(
                    "refused",
                    problem.getStatus(),
                    problem.getErrors().get(0).getLine(),
                    problem.getErrors().get(0).getColumn());
        }
    }

    private static void print(Object... words) {
        System.out.println(Arrays.stream(words).map(String::valueOf).collect(Collectors.joining(" ")));
    }
}
