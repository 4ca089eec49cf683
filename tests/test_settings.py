import pytest

from graphcomics_services.limits import Limits
from graphcomics_services.settings import StagingSettings, WorkerSettings, start_program
from tests.compatibility.surface import setting_names


@pytest.fixture
def start(monkeypatch):
    monkeypatch.setattr("graphcomics_services.settings.start_logging", lambda *_: None)

    def start(kind, *flags, **variables):
        monkeypatch.setattr("sys.argv", ["service", *flags])
        for name, value in variables.items():
            monkeypatch.setenv(f"GRAPHCOMICS_{name}", value)
        return start_program(kind, "service")

    return start


@pytest.mark.parametrize("kind", [StagingSettings, WorkerSettings])
def test_every_setting_is_also_a_flag(start, capsys, kind):
    with pytest.raises(SystemExit):
        start(kind, "--help")
    words = capsys.readouterr().out.replace(",", " ").split()
    for name in setting_names(kind):
        assert (
            name.replace("GRAPHCOMICS_", "--").lower().replace("__", ".").replace("_", "-") in words
        )


def test_a_flag_overrides_only_its_own_variable(start):
    settings = start(WorkerSettings, "--limits.events", "7", LIMITS__EVENTS="8", LIMITS__NODES="9")
    assert settings.limits == Limits(events=7, nodes=9)


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("PROCESSES", "0", "greater than or equal to 1"),
        ("LEASE_SECONDS", "inf", "finite"),
        ("LIMITS__CALLS_PER_SECOND", "0", "greater than 0"),
        ("LIMITS__UPLOAD_BYTES", "1 GiB", "integer"),
        ("LIMITS__EVNTS", "5", "no such setting"),
    ],
)
def test_a_wrong_setting_gives_one_line(start, name, value, cause):
    with pytest.raises(SystemExit, match=rf"^service: GRAPHCOMICS_{name} .*{cause}.*$"):
        start(WorkerSettings, **{name: value})
