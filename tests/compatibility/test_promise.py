"""A program that was written against a release keeps working."""

import shutil
import subprocess
from pathlib import Path

import graphcomics
from tests.compatibility.surface import recorded, surface
from tests.support.commands import BIN, ROOT


def breaks(protos):
    command = [BIN / "buf", "breaking", protos, "--against", Path(__file__).with_name("api.binpb")]
    result = subprocess.run(command, capture_output=True, text=True)
    return result.returncode and result.stdout + result.stderr


def test_the_messages_and_stored_records_keep_to_the_baseline():
    assert not breaks(ROOT / "protos")


def test_a_renumbered_field_is_noticed(tmp_path):
    protos = shutil.copytree(ROOT / "protos", tmp_path / "protos")
    file = protos / "graphcomics_api" / "storage" / "v1" / "records.proto"
    file.write_text(file.read_text().replace("string title = 3;", "string title = 99;"))
    assert '"title" on message "SessionRecord" was deleted' in breaks(protos)


def test_no_name_parameter_flag_or_setting_is_gone():
    assert recorded() - surface() == set()


def test_additions_are_recorded():
    assert surface() - recorded() == set(), "run `make baseline`"


def test_a_renamed_parameter_is_noticed(monkeypatch):
    monkeypatch.setattr(graphcomics.Client, "session", lambda self, name: None)
    assert "Client.session takes session_id at 0" in recorded() - surface()
