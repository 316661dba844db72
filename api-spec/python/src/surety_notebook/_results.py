"""The service's answers, as a sentence and a table."""

from __future__ import annotations

import dataclasses
import html
from typing import TYPE_CHECKING

from ._service import Json

if TYPE_CHECKING:
    import pandas
    import polars


@dataclasses.dataclass(frozen=True, repr=False)
class Result:
    """An answer. It is true only if it says yes: an ACCEPT, a comparison with one, an ALLOW, or a forecast.

    `json` is all that the service said, and `page` is where people can read it.
    """

    passed: bool
    sentence: str
    rows: list[Json]
    json: Json
    page: str | None = None

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self.sentence

    def to_pandas(self) -> pandas.DataFrame:
        import pandas

        return pandas.DataFrame(self.rows)

    def to_polars(self) -> polars.DataFrame:
        import polars

        return polars.DataFrame(self.rows, infer_schema_length=None)

    def _repr_html_(self) -> str:
        """Notebooks call this. Every cell is escaped, since labels come from the log."""
        head = "".join(f"<th>{html.escape(name.replace('_', ' '))}</th>" for name in (self.rows or [{}])[0])
        body = "".join("<tr>" + "".join(map(_cell, row.values())) + "</tr>" for row in self.rows)
        words = "".join(f"<p>{html.escape(line)}</p>" for line in self.sentence.splitlines())
        link = f'<p><a href="{html.escape(self.page)}">Open its page</a></p>' if self.page else ""
        return f"{words}<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>{link}"


def _cell(value: object) -> str:
    text = "" if value is None else f"{value:.4g}" if isinstance(value, float) else str(value)
    return f"<td>{html.escape(text)}</td>"


def of_certification(job: Json, page: str) -> Result:
    certificate = job["certificate"]
    advice = (certificate.get("advice") or {}).get("summary", "")
    return Result(
        certificate["verdict"] == "ACCEPT" and not job.get("revocation"),
        f"{certificate['verdict']} ({certificate['guarantee']}): {certificate['reason']} {advice}".strip(),
        _metrics(job),
        job,
        page,
    )


def of_comparison(comparison: Json, arms: list[Result], page: str) -> Result:
    names = [candidate["name"] for candidate in comparison["candidates"]]
    return Result(
        any(arms),
        "\n".join(f"{name}: {arm}" for name, arm in zip(names, arms)),
        [{**row, "candidate": name} for name, arm in zip(names, arms) for row in arm.rows],
        comparison,
        page,
    )


def of_trial(trial: Json, page: str) -> Result:
    looks = [
        {"rows": look["rows"], **_interval(look.get("lowerBound"), look.get("estimate"), look.get("upperBound"))}
        for look in trial["looks"]
    ]
    passed = trial["status"] == "ACCEPTED" and not trial.get("stoppedBy") and not trial.get("deniedBecause")
    return Result(passed, f"{trial['status']}: {trial['reason']}", looks, trial, page)


def of_forecast(forecast: Json) -> Result:
    row = {"episodes_needed": forecast.get("episodesNeeded"), "share_affected": forecast.get("shareAffected")}
    return Result(True, forecast["summary"], [row], forecast)


def of_gate(answer: Json) -> Result:
    row = {"decision": answer["decision"], "risk_spent": answer.get("riskSpent"), "failed": answer.get("failedTerm")}
    return Result(answer["decision"] == "ALLOW", f"{answer['decision']}: {answer['reason']}", [row], answer)


def _metrics(job: Json) -> list[Json]:
    """Returns a row for the reward and one for each guardrail, each in its metric's own sign."""
    certificate = job["certificate"]
    arm = {"candidate": certificate["candidateName"], "verdict": certificate["verdict"]}
    reward = (certificate.get("inputParameters") or {}).get("reward", "reward")
    margin = certificate.get("margin", job["request"].get("margin"))
    gain = certificate["improvement"]
    bounds = _interval(gain["lowerBound"], gain["estimate"], certificate.get("upperBound"))
    rows = [{**arm, "metric": reward, "where": None, **bounds, "limit": margin}]
    for guardrail in certificate.get("guardrails") or []:
        change = guardrail["change"]
        about = {"metric": guardrail.get("metric") or reward, "where": guardrail.get("where")}
        bounds = _interval(change.get("atLeast"), change["estimate"], change.get("atMost"))
        rows.append({**arm, **about, **bounds, "limit": change["limit"]})
    return rows


def _interval(at_least: float | None, estimate: float | None, at_most: float | None) -> Json:
    return {"at_least": at_least, "estimate": estimate, "at_most": at_most}
