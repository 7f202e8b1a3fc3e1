"""Model-written answers with one ordinary bug each, made from the students' notebooks alone."""

import pytest

from benchmarks import diagnoses
from tests.course import solution

FILES = sorted(diagnoses.SAMPLES.glob("*.txt"))
BLIND = diagnoses.SAMPLES.with_name("blind")


@pytest.mark.parametrize("step", [8, pytest.param(1, marks=pytest.mark.long)])
def test_nearly_every_bug_fails_the_check_and_is_given_a_cause(step):
    verdicts = {}
    for path in FILES:
        desk = diagnoses.Desk(path.stem, solution(path.stem))
        for sample in diagnoses.samples(path)[::step]:
            if sample.kind == "wrong":
                verdicts[f"{sample.exercise}: {sample.label}"] = desk.check(sample)[0]
    passed = [label for label, verdict in verdicts.items() if verdict.status == "passed"]
    silent = [label for label, v in verdicts.items() if all(f.label == "note" for f in v.findings)]
    assert len(passed) <= 1 + 0.03 * len(verdicts), passed
    assert len(silent) <= 0.2 * len(verdicts), silent


def test_the_report_has_the_verdict_the_mark_and_the_totals(tmp_path, monkeypatch, capsys):
    path = tmp_path / "01_probability.txt"
    answer = "def pooled(hits, trials):\n    return hits.sum() {} trials.sum()\n"
    text = f"# %% wrong pooled: floor\n{answer}# %% right pooled: plain\n{answer}"
    path.write_text(text.format("//", "/"), encoding="utf-8-sig", newline="\r\n")
    monkeypatch.setattr("sys.argv", ["diagnoses", str(path)])
    diagnoses.main()
    report = capsys.readouterr().out
    assert "✗ pooled: not right yet" in report and "line 2: return hits.sum() //" in report
    assert "0 of 1 wrong answers score zero" in report and "1 of 1 right answers pass" in report


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(BLIND.glob("*.txt")), ids=lambda path: path.stem)
def test_answers_written_blind_get_full_marks_only_if_they_are_right(path):
    found = list(diagnoses.results(path, seed=1, share=0.5, only=""))
    whole = [r.sample.label for r in found if r.mark.score == r.mark.points]
    assert whole == [r.sample.label for r in found if r.sample.kind == "right"]
