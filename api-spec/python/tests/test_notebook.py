"""Runs against the service at SURETY_URL, from the repository's root."""

import datetime
import io
import os
import re
from pathlib import Path

import pandas
import polars
import pytest
from surety_notebook import Surety, SuretyError, SuretyWarning, always

pytestmark = pytest.mark.filterwarnings("ignore::surety_notebook.SuretyWarning")

surety = Surety()
TEST = "examples/ab-test/test.csv"
COLUMNS = {"action": "version", "reward": "retained"}
QUESTION = {"baseline": always("old"), "even_split": True, "reward_range": (0, 1)}


def digest(log, **columns):
    result = surety.certify(log, candidate=always("new"), columns=columns, **QUESTION)
    return result.json["certificate"]["inputSha256"]


def test_the_manuals_example_reaches_the_gate(capsys):
    exec(re.search("```python\n(.*?)```", Path("docs/python.md").read_text(), re.S)[1], {})

    printed = capsys.readouterr().out
    assert printed.startswith("ACCEPT (FINITE_SAMPLE): With 95% confidence")
    assert "ALLOW: " in printed


def test_a_file_and_each_kind_of_frame_have_one_digest():
    logs = [TEST, Path(TEST), pandas.read_csv(TEST), polars.read_csv(TEST), polars.scan_csv(TEST)]

    assert len({digest(log, **COLUMNS, features="platform") for log in logs}) == 1


def test_pandas_spells_each_type_as_parquet_does():
    noon = datetime.datetime(2026, 3, 2, 12, 0, 0, 250000)
    zoned = noon.replace(tzinfo=datetime.timezone(datetime.timedelta(hours=2)))
    cells = {
        "action": ["old", "new", "new"],
        "reward": [True, False, True],
        "member": [True, None, False],
        "spent": [1e-7, float("nan"), 0.30000000000000004],
        "id": [9007199254740993, 1, -1],
        "seen": [noon, None, noon],
        "sent": [zoned, zoned, None],
        "joined": [noon.date(), None, noon.date()],
        "note": ['Zürich, "a"\r\nb', None, "007"],
    }
    features = list(cells)[2:]

    of_pandas = digest(pandas.DataFrame(cells).set_index("id"), features=features)

    assert of_pandas == digest(polars.DataFrame(cells), features=features)


def test_a_comparison_gives_a_row_for_each_arm_and_metric():
    rates = {"old": (20, 5), "<b>": (30, 5), "loud": (30, 20)}
    rows = [(arm, i % 100 < buy, i // 30 < leave) for arm, (buy, leave) in rates.items() for i in range(3000)]
    churn = {"metric": "left", "lower_is_better": True, "range": (0, 1), "margin": -0.03}

    log = pandas.DataFrame(rows, columns=["action", "reward", "left"]).assign(date="2026-03-02")

    with pytest.warns(SuretyWarning, match='The column "date" was ignored'):
        result = surety.compare(log, guardrails=[churn], **QUESTION)

    frame = result.to_pandas().set_index(["candidate", "metric"])
    assert result
    assert list(frame["verdict"]) == ["ACCEPT", "ACCEPT", "REJECT", "REJECT"]
    assert frame.loc[("loud", "left"), "estimate"] == pytest.approx(0.15, abs=0.01)
    assert result.to_polars().shape == (4, 8)
    assert "<td>&lt;b&gt;</td>" in result._repr_html_() and "<b>" not in result._repr_html_()


def test_a_reject_and_a_deny_are_false():
    log = pandas.DataFrame({"action": ["old", "other"] * 5, "reward": [0, 1, 1, 0, 0] * 2})

    result = surety.certify(log, candidate=always("other"), **QUESTION)

    assert not result and str(result).startswith("REJECT")
    assert not surety.gate(policy=always("other"), baseline=always("old"))
    with pytest.raises(SuretyError, match="Only an ACCEPT"):
        surety.policy(result)


def test_proposed_rules_pass_the_gate_on_its_terms():
    result = surety.certify(TEST, columns={**COLUMNS, "features": ["platform"]}, **QUESTION)
    rules = pandas.read_csv(io.StringIO(surety.policy(result)))

    assert surety.gate(policy=rules, baseline=always("old"), max_age="1d")
    assert surety.gate(policy=rules, baseline=always("old"), min_improvement=0.9).rows[0]["failed"] == "minImprovement"


def test_a_trial_takes_batches_and_counts_a_repeated_one_once():
    log = pandas.read_csv(TEST)
    trial = surety.start_trial(candidate=always("new"), **QUESTION)

    assert not trial.add(log[:300], COLUMNS)
    assert len(trial.add(log[:300]).rows) == 1
    assert list(surety.trial(trial.id).add(log[300:]).to_pandas()["rows"]) == [300, 8000]
    assert trial.status()


def test_a_plan_is_near_a_z_tests():
    plan = surety.plan(baseline_mean=0.1, gain=0.03, reward_range=(0, 1))

    # A one-sided z-test with a power of 0.9 needs 3,870.
    assert 3870 < plan.rows[0]["episodes_needed"] < 5000


def test_a_refusal_has_the_services_words():
    with pytest.raises(SuretyError, match="line 3, column reward: .*many") as refusal:
        digest(pandas.DataFrame({"action": ["old", "new"], "reward": ["1", "many"]}))
    assert refusal.value.status == 422
    with pytest.raises(SuretyError, match="confidense"):
        surety.certify(TEST, columns=COLUMNS, confidense=0.9, **QUESTION)
    with pytest.raises(FileNotFoundError, match=r"always\('old'\)"):
        surety.certify(TEST, baseline="old")
    with pytest.raises(SuretyError) as refusal:
        Surety(os.environ["SURETY_URL"], "no such key").plan(gain=1)
    assert refusal.value.status == 401
