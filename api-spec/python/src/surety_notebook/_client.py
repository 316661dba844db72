"""The questions that a notebook can ask."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from . import _results
from ._results import Result
from ._service import Json, Service, SuretyError
from ._tables import Policy, Table, opened

Columns = Mapping[str, str | Sequence[str]]


class SuretyWarning(UserWarning):
    """Something that the service noticed in a log or a policy."""


class Surety:
    """A running service. Its URL and key default to SURETY_URL and SURETY_API_KEY.

    `columns` holds an upload's parameters, as in {"action": "version", "features": ["age", "plan"]}. Any further
    keyword is a field of the request, as in even_split=True or reward_range=(0, 1).
    """

    def __init__(self, url: str | None = None, api_key: str | None = None) -> None:
        self._service = Service(
            url or os.environ.get("SURETY_URL", "http://127.0.0.1:8080"), api_key or os.environ.get("SURETY_API_KEY")
        )

    def certify(
        self,
        log: Table,
        *,
        baseline: Policy,
        candidate: Policy | None = None,
        columns: Columns | None = None,
        **fields: Any,
    ) -> Result:
        """Asks whether the candidate beats the baseline. Without a candidate, Surety proposes one."""
        request = self._request(fields, log, columns, baseline=baseline, candidate=candidate)
        job = self._service.follow("certifications", self._service.post("certifications", body=request))
        return self._certification(job)

    def compare(
        self,
        log: Table,
        *,
        baseline: Policy,
        candidates: Sequence[Policy] | None = None,
        columns: Columns | None = None,
        **fields: Any,
    ) -> Result:
        """Holds several candidates against the baseline, at one risk in all. By default they are the other arms."""
        request = self._request(fields, log, columns, baseline=baseline)
        if candidates is not None:
            request["candidatePolicyIds"] = [_upload(self._service, "policies", each)["id"] for each in candidates]
        done = self._service.follow("comparisons", self._service.post("comparisons", body=request))
        arms = []
        for candidate in done["candidates"]:
            arms.append(self._certification(self._service.get("certifications", candidate["certificationId"])))
        return _results.of_comparison(done, arms, f"{self._service.url}/comparisons/{done['id']}")

    def plan(
        self,
        log: Table | None = None,
        *,
        baseline: Policy | None = None,
        candidate: Policy | None = None,
        columns: Columns | None = None,
        **fields: Any,
    ) -> Result:
        """Says how many episodes a rollout needs, from a log of today's policy or from baseline_mean."""
        request = self._request(fields, log, columns, baseline=baseline, candidate=candidate)
        return _results.of_forecast(self._service.post("forecasts", body=request))

    def start_trial(self, *, baseline: Policy, candidate: Policy, **fields: Any) -> Trial:
        """Starts a trial, which spends its risk once and then takes each day's log."""
        request = self._request(fields, None, None, baseline=baseline, candidate=candidate)
        return self.trial(self._service.post("trials", body=request)["id"])

    def trial(self, id: str) -> Trial:
        """Returns a trial that was started before."""
        return Trial(self._service, id)

    def gate(self, *, policy: Policy, baseline: Policy, **terms: object) -> Result:
        """Asks whether this policy may replace that baseline, on any terms such as max_age="30d"."""
        query = {_camel_case(name): _listed(name, value) for name, value in terms.items()}
        for name, table in (("policy", policy), ("baseline", baseline)):
            is_digest = isinstance(table, str) and re.fullmatch("[0-9a-f]{64}", table)
            query[name] = (
                str(table) if is_digest else _upload(self._service, "policies", table, dryRun="true")["sha256"]
            )
        return _results.of_gate(self._service.get("gate", **query))

    def policy(self, result: Result) -> str:
        """Returns the CSV of the policy that a certification accepted, such as the rules that it learned."""
        if not result or "certificate" not in result.json:
            raise SuretyError("Only an ACCEPT of certify has a certified policy.")
        return self._service.send("GET", ("policies", result.json["certificate"]["policyId"], "content"), {}).decode()

    def _request(self, fields: Json, log: Table | None, columns: Columns | None, **policies: Policy | None) -> Json:
        request = _as_request(fields)
        for role, policy in policies.items():
            if policy is not None:
                request[role + "PolicyId"] = _upload(self._service, "policies", policy)["id"]
        if log is not None:
            parameters = _parameters(self._service, request, columns)
            request["datasetId"] = _upload(self._service, "datasets", log, **parameters)["id"]
        return request

    def _certification(self, job: Json) -> Result:
        for warning in job["certificate"]["warnings"]:
            warnings.warn(warning, SuretyWarning, stacklevel=3)
        return _results.of_certification(job, f"{self._service.url}/certifications/{job['id']}")


class Trial:
    """A trial on the service. Keep its `id` to come back to it."""

    def __init__(self, service: Service, id: str) -> None:
        self._service = service
        self.id = id

    def add(self, log: Table, columns: Columns | None = None) -> Result:
        """Adds the rows since the last batch, which are read as that was. Running it again on them adds nothing."""
        trial = self._service.get("trials", self.id)
        parameters = {**(trial.get("parameters") or {}), **_parameters(self._service, trial["request"], columns)}
        batch = _upload(self._service, "datasets", log, **parameters)
        for warning in batch["warnings"]:
            warnings.warn(warning, SuretyWarning, stacklevel=2)
        last = [self._service.get("datasets", each["datasetId"])["sha256"] for each in trial["batches"][-1:]]
        if batch["sha256"] not in last:
            self._service.post("trials", self.id, "batches", body={"datasetId": batch["id"]})
        return self.status()

    def status(self) -> Result:
        """Says where the trial stands, once its batches have been judged."""
        trial = self._service.get("trials", self.id, wait=30)
        while any(batch["status"] in ("QUEUED", "RUNNING") for batch in trial["batches"]):
            trial = self._service.get("trials", self.id, wait=30)
        for batch in trial["batches"]:
            if batch.get("failure"):
                raise SuretyError("A batch failed. " + batch["failure"])
        return _results.of_trial(trial, f"{self._service.url}/trials/{self.id}")


def _upload(service: Service, kind: str, table: Policy, /, **parameters: str) -> Json:
    with opened(table) as (file, own):
        return service.upload(kind, file, {**own, **parameters})


def _parameters(service: Service, request: Json, columns: Columns | None) -> dict[str, str]:
    """Returns the columns given, over those that the standard pins and the metrics that the question needs."""
    questions = [request]
    pinned: dict[str, str] = {}
    if request.get("standard"):
        standard = service.get("standards", request["standard"])
        # A trial keeps the version that it began under, and gives that version's columns itself.
        if request.get("standardVersion") in (None, standard["version"]):
            questions.append(standard)
            pinned = standard.get("columns") or {}
    goals = [goal for question in questions for goal in [question, *(question.get("guardrails") or [])]]
    named = (part.get("metric") for goal in goals for part in (goal, goal.get("per") or {}))
    metrics = ",".join(dict.fromkeys(filter(None, named)))
    given = {_camel_case(name): _listed(name, value) for name, value in (columns or {}).items()}
    return {**({"metrics": metrics} if metrics else {}), **pinned, **given}


def _listed(name: str, value: object) -> str:
    if isinstance(value, (list, tuple)):
        return (";" if name == "compute" else ",").join(map(str, value))
    return str(value)


def _as_request(fields: Mapping[str, Any]) -> Json:
    """Spells keywords as REST does. Other mappings keep their keys, which are the log's own labels."""
    request: Json = {}
    for name, value in fields.items():
        if name.lower().endswith("range") and isinstance(value, (list, tuple)):
            least, most = value
            value = {"min": least, "max": most}
        elif name == "guardrails":
            value = [_as_request(guardrail) for guardrail in value]
        elif name == "per":
            value = _as_request(value)
        request[_camel_case(name)] = value
    return request


def _camel_case(name: str) -> str:
    return re.sub("_([a-z])", lambda found: found[1].upper(), name)
