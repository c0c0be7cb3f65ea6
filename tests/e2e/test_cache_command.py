"""`highwater cache` shows and clears the disk cache."""
import pytest

ENTRY = "{}." + "0123456789abcdef" * 2 + ".hwcache"


@pytest.fixture
def filled(highwater):
    highwater.cache.mkdir(parents=True)
    (highwater.cache / ENTRY.format("terrain-1")).write_bytes(bytes(1_500_000))
    (highwater.cache / ENTRY.format("imagery-1")).write_bytes(bytes(500_000))
    (highwater.cache / "notes.txt").write_text("not an entry")
    return highwater


def test_shows_what_is_held_by_kind(filled):
    assert filled.json("cache", env={"HIGHWATER_CACHE_MB": "25"}) == {
        "folder": str(filled.cache), "limit_bytes": 25_000_000, "entries": 2, "bytes": 2_000_000,
        "kinds": {"imagery-1": {"entries": 1, "bytes": 500_000}, "terrain-1": {"entries": 1, "bytes": 1_500_000}}}
    assert "2.0 MB in 2 entries" in filled.run("cache").stdout


def test_clears_only_its_own_entries(filled):
    assert filled.json("cache", "clear") == {"removed_entries": 2, "removed_bytes": 2_000_000}
    assert [file.name for file in filled.cache.iterdir()] == ["notes.txt"]


def test_a_cache_never_used_is_empty_and_is_not_made(highwater):
    assert highwater.json("cache")["entries"] == 0
    assert highwater.json("cache", "clear")["removed_entries"] == 0
    assert not highwater.cache.exists()


def test_a_wrong_action_or_limit_says_what_to_give(filled):
    assert "show or clear" in filled.error("cache", "purge")
    assert "whole number of megabytes" in filled.error("cache", env={"HIGHWATER_CACHE_MB": "4 GB"})
