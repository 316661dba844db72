"""Takes the generated Python client through the API, and prints what ClientsIT expects."""

import hashlib
import sys

import surety

url, key = sys.argv[1:]
client = surety.ApiClient(surety.Configuration(host=url, access_token=key))
datasets = surety.DatasetsApi(client)
policies = surety.PoliciesApi(client)
jobs = surety.CertificationsApi(client)

log = datasets.upload_dataset(
    "examples/retention/log.csv",
    name="Zoë's log & more",
    episode="customer",
    step="month",
    decimal=surety.DecimalMark.POINT,
)
print("uploaded", log.transitions, datasets.get_dataset(log.id).name == "Zoë's log & more")
baseline = policies.upload_policy("examples/retention/baseline.csv")

request = surety.CertificationRequest(
    dataset_id=log.id, baseline_policy_id=baseline.id, discount=0.9, reward_range=surety.Range(min=0, max=1)
)
job = jobs.certify(request, idempotency_key="python")
certificate = jobs.get_certification(job.id, wait=600).certificate
print("certified", certificate.verdict.value, certificate.guarantee.value)
print("listed", jobs.list_certifications(verdict=surety.Verdict.ACCEPT).items[0].id == job.id)

content = policies.get_policy_content(certificate.policy_id)
print("downloaded", hashlib.sha256(content).hexdigest() == certificate.policy_sha256)
print("evidence", surety.EvidenceApi(client).get_evidence(job.id)[:2].decode())

gate = surety.GateApi(client)
print("gate", gate.ask_gate(certificate.policy_sha256, baseline.sha256, min_confidence=0.95).decision.value)
jobs.revoke_certification(job.id, surety.RevokeRequest(reason="A test."))
print("gate", gate.ask_gate(certificate.policy_sha256, baseline.sha256).decision.value)
made = surety.AccessApi(client).create_key(surety.KeyRequest(name="gate", scopes=[surety.Scope.CHECK]))
print("key", made.scopes[0].value)

test = datasets.upload_dataset(
    "examples/ab-test/test.csv",
    action="version",
    features="platform",
    compute=["kept:least(retained, 1)", "reward:kept"],
)
surety.StandardsApi(client).set_standard(
    surety.StandardRequest(
        name="arms",
        reward_range=surety.Range(min=0, max=1),
        columns={"compute": test.parameters["compute"]},
        guardrails=[surety.Guardrail(where="platform = 'web'", margin=-0.1)],
    )
)
arms = surety.CertificationRequest(
    dataset_id=test.id,
    baseline_policy_id=policies.upload_policy(b"action\nold\n").id,
    candidate_policy_id=policies.upload_policy(b"action\nnew\n").id,
    even_split=True,
    standard="arms",
)
result = jobs.get_certification(jobs.certify(arms).id, wait=600).certificate
print("arms", result.verdict.value, result.guardrails[0].holds)
print("standard", gate.ask_gate(result.policy_sha256, result.baseline_sha256, standard="arms").decision.value)

trials = surety.TrialsApi(client)
arms.dataset_id = None
trial = trials.start_trial(arms)
trials.add_batch(trial.id, surety.BatchRequest(dataset_id=test.id))
ended = trials.get_trial(trial.id, wait=600)
print("trial", ended.status.value, ended.looks[0].rows)

try:
    datasets.upload_dataset(b"state,action,reward\ngold,wait,lots\n")
except surety.ApiException as refusal:
    print("refused", refusal.data.status, refusal.data.errors[0].line, refusal.data.errors[0].column)
