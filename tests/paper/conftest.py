import pytest

from exactrawls.paper import replay


@pytest.fixture(scope="session")
def reports():
    """The whole registry, replayed once."""
    return {report.entry.id: report for report in replay.replay_all(replay.entries())}


@pytest.fixture(scope="session")
def paper(shared):
    return (shared / "paper.tex").read_text(encoding="utf-8")


@pytest.fixture
def entry_file(tmp_path):
    """Write an entry from its claims and what precedes them, and return the file's name."""

    def write(*claims, head='[problems]\nmain = "abc abc bca"', expected="confirmed"):
        stamp = (
            f'format = "exactrawls-entry"\nversion = 1\nid = "mine"\nstatement = "Made up."\nexpected = "{expected}"'
        )
        path = tmp_path / "mine.toml"
        path.write_text("\n".join([stamp, head, *(f"[[claims]]\n{claim}" for claim in claims)]), encoding="utf-8")
        return str(path)

    return write
