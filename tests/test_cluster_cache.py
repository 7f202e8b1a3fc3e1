import pytest

from hmmcourse.cluster_cache import cached_clusters

TOKENS = ["to", "řím", "to", "oslo"]


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("HMMCOURSE_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def cluster():
    def by_length(tokens, n_classes):
        by_length.calls += 1
        return {word: f"{len(word) % n_classes:b}" for word in tokens}

    by_length.calls = 0
    return by_length


def test_clusters_are_computed_once_and_keep_their_order(cluster, cache):
    first, second = (cached_clusters(cluster, tokens, 3) for tokens in (TOKENS, tuple(TOKENS)))
    assert list(first.items()) == [("to", "10"), ("řím", "0"), ("oslo", "1")]
    assert list(second.items()) == list(first.items()) and cluster.calls == 1
    assert [path.suffix for path in cache.iterdir()] == [".json"]


def test_another_text_size_or_algorithm_is_computed_afresh(cluster):
    def all_alike(tokens, n_classes):
        return dict.fromkeys(tokens, "0")

    for _ in range(2):
        for tokens, n_classes in [(TOKENS, 3), (TOKENS, 2), (TOKENS[::-1], 3)]:
            cached_clusters(cluster, tokens, n_classes)
    assert cluster.calls == 3
    assert set(cached_clusters(all_alike, TOKENS, 3).values()) == {"0"}


@pytest.mark.parametrize(
    "damage",
    [
        b"",
        b'{"to": "1',
        b"\xff\xfe\xfd",
        b"[]",
        b'{"to": "10"}',
        '{"to": 10, "řím": null, "oslo": "1"}'.encode(),
    ],
)
def test_a_damaged_file_is_replaced(cluster, cache, damage):
    expected = cached_clusters(cluster, TOKENS, 3)
    [path] = cache.iterdir()
    path.write_bytes(damage)
    assert [cached_clusters(cluster, TOKENS, 3) for _ in range(2)] == [expected] * 2
    assert cluster.calls == 2


def test_a_cache_that_cannot_be_written_is_done_without(cluster, cache, capsys):
    cache.write_text("a file where the folder should be")
    assert cached_clusters(cluster, TOKENS, 3) == cluster(TOKENS, 3)
    assert "could not be saved" in capsys.readouterr().out


def test_an_interrupted_run_leaves_nothing_behind(cache):
    def interrupted(tokens, n_classes):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cached_clusters(interrupted, TOKENS, 3)
    assert not list(cache.glob("*"))
