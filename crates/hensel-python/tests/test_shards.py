"""Shards in memory, and shard files."""

import random

import pytest

import hensel_codes as hc

CODE = hc.Code(preset="backblaze", n=14, k=10)


def stored():
    rng = random.Random(1)
    data = [rng.randbytes(300) for _ in range(10)]
    return data + CODE.encode_shards(data)


def test_each_column_of_the_shards_is_a_codeword():
    shards = stored()
    column = bytes(shard[17] for shard in shards)
    assert CODE.encode(column[:10]) == column
    assert CODE.encode_shards([bytearray(shard) for shard in shards[:10]]) == shards[10:]
    with pytest.raises(hc.Error, match="9 data shards"):
        CODE.encode_shards(shards[:9])
    with pytest.raises(hc.Error, match="shard 9 has 1 bytes"):
        CODE.encode_shards([*shards[:9], b"x"])


def test_rot_in_every_shard_is_repaired_and_weak_evidence_is_a_warning():
    shards = [bytearray(shard) for shard in stored()]
    for index, shard in enumerate(shards):
        shard[20 * index] ^= 1
    assert CODE.repair(shards) == (stored(), list(range(14)))
    shards[5][0] ^= 1
    with pytest.warns(UserWarning, match="little evidence"):
        assert CODE.repair(shards)[0] == stored()
    shards[6][0] ^= 1
    with pytest.raises(hc.Error, match="symbol 0"):
        CODE.repair(shards)


def test_files(tmp_path):
    files = [tmp_path / f"data.{index}" for index in range(14)]
    for file, shard in zip(files, stored(), strict=True):
        file.write_bytes(shard)
    files[2].unlink()
    files[7].write_bytes(bytes(300))
    code = {"preset": "backblaze", "k": 10}
    report = hc.repair_files(files, check=True, **code)
    assert [shard.state for shard in report.shards[:3]] == ["good", "good", "missing"]
    assert (report.repaired, report.obstacle) == (False, None)

    hc.repair_files(map(str, files), join=tmp_path / "data", size=2999, **code)
    assert (tmp_path / "data").read_bytes() == b"".join(stored()[:10])[:2999]
    with pytest.raises(FileNotFoundError):
        hc.repair_files(files, join=tmp_path / "nowhere/data", **code)
    with pytest.raises(hc.Error, match="--preset backblaze"):
        hc.repair_files(files, preset="zfec", k=10)

    assert hc.repair_files(files, **code).shards[7].kept_as.read_bytes() == bytes(300)
    assert [file.read_bytes() for file in files] == stored()
