"""The examples in the docs work."""

import re
import shutil

import pytest

from tests.support.commands import ROOT
from tests.support.reading import Read


def blocks(page):
    return re.findall(
        r"```\w+\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL
    )


@pytest.mark.parametrize("example", blocks("formats.md"), ids=lambda text: text[:20])
def test_each_format_example_is_read(example):
    if example.startswith("id,"):
        assert Read("Ada Bo\n", nodes=[example]).network.nodes.labels == ["Ada L.", "Bo B."]
    else:
        read = Read(example)
        assert any(read.edges)
        assert not read.warnings


def test_the_sdk_example_runs(client, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    exec(blocks("sdk.md")[0], {})
    assert "Two bridges break." in (tmp_path / "comic.svg").read_text()
