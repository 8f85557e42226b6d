"""Planned sharings, and shares as other software writes them."""

import base64
import pickle
import random
from pathlib import Path

import pytest

import hensel_codes as hc

KEY = bytes(range(100, 132))


@pytest.mark.parametrize("secrets", [[[1, 2, 3, 4]], [[7, 0, 0, 2**63]] * 3, KEY])
def test_a_planned_sharing_recovers_and_repairs_in_the_form_of_the_secrets(secrets):
    sharing = hc.Sharing("GR(2^64,4)", n=13, k=5)
    right = sharing.share(secrets)
    shares = right | {x: sharing.share(secrets)[x] for x in (2, 5, 11, 12)}
    found = sharing.recover(shares, reissue=[2])
    assert (found.secrets, found.liars, found.shares) == (secrets, [2, 5, 11, 12], {2: right[2]})
    assert sharing.recover(shares).secrets == secrets
    assert sharing.repair(shares, 5) == right[5]
    twin = pickle.loads(pickle.dumps(sharing))
    assert twin == sharing == eval(repr(sharing), vars(hc)) != hc.Sharing("GR(2^64,4)", 13, 4)


def test_wide_integers_keep_their_value():
    secrets = [2**200 + 5, 2**64, 2**64 - 1, 0]
    assert hc.recover(hc.share(secrets, 3, 2, "GF(2^256)"), 2, "GF(2^256)").secrets == secrets
    sharing = hc.Sharing("GR(2^64,4)", 3, 2)
    assert sharing.recover(sharing.share(2**200 + 5)).secrets == [[5, 0, 0, 256]]
    with pytest.raises(hc.Error, match="out of range"):
        sharing.share(2**256)


def test_lagrange_coefficients_open_a_product_of_packed_sharings():
    prime = 2**61 - 1
    sharing = hc.Sharing("GF(2^61-1)", n=9, k=4, packed=2)
    a, b = sharing.share([3, 4]), sharing.share([5, 6])
    parties = [9, 1, 2, 4, 5, 6, 7]

    def combined(weights, values):
        return sum(w * values(x) for w, x in zip(weights, parties, strict=True)) % prime

    rows = sharing.lagrange(parties)
    assert [combined(row, lambda x: a[x][0] * b[x][0]) for row in rows] == [15, 24]
    assert [combined(sharing.lagrange(parties, at=3), lambda x: a[x][0])] == a[3]


def test_online_correction_waits_for_k_plus_t_that_agree():
    sharing = hc.Sharing("GR(2^64,4)", n=13, k=5)
    shares, forged = sharing.share([42]), sharing.share([666])
    online = sharing.online(liars=4)
    with pytest.raises(hc.Error, match="party"):
        online.add(14, [1])
    answers = [online.add(x, (forged if x <= 4 else shares)[x]) for x in range(1, 14)]
    assert answers[:12] == [None] * 12
    assert (answers[12].secrets, answers[12].liars) == ([[42, 0, 0, 0]], [1, 2, 3, 4])


def test_vault_keys_are_taken_as_vault_prints_them():
    keys = hc.share(KEY, 7, 3, preset="vault", formatted=True)
    raw = [bytes.fromhex(key) for key in keys]
    printed = [base64.b64encode(key).decode() for key in raw]
    for shares in (keys, raw, printed, "\n".join(printed)):
        assert hc.recover(shares, 3, preset="vault").secrets == KEY
    typed = [printed[0][:20], printed[1][::-1], *printed[2:]]
    text = "".join(f"Unseal Key {i}: {key}\n" for i, key in enumerate(typed, 1))
    with pytest.warns(UserWarning, match="Unseal Key 1 .* left out"):
        found = hc.recover(text, 3, preset="vault", reissue=[1, 2])
    assert (found.secrets, found.labels) == (KEY, ["Unseal Key 2"])
    assert (found.left_out, found.shares) == (["Unseal Key 1"], printed[:2])


@pytest.mark.parametrize("preset", ["ssss", "secrets.js", "gfshare", "pycryptodome"])
def test_each_preset_reads_what_it_writes(preset):
    secret = KEY[:16] if preset == "pycryptodome" else KEY[:11]
    for formatted in (False, True):
        shares = hc.share(secret, 4, 2, preset=preset, formatted=formatted)
        assert hc.recover(shares, 2, preset=preset).secrets == secret


def test_files_are_read_by_path(tmp_path: Path):
    files = hc.share([5, 6], 4, 2, "GF(2^127-1)", preset="mp-spdz", formatted=True)
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    (tmp_path / "Transactions-P1.data").write_bytes(b"")
    with pytest.warns(UserWarning, match="P1.data does not have the header"):
        found = hc.recover(sorted(tmp_path.iterdir()), 2, preset="mp-spdz", reissue=[2])
    assert found.secrets == [5, 6]
    assert found.shares == {"Transactions-P1.data": files["Transactions-P1.data"]}


def test_32_bytes_of_pycryptodome_are_one_element():
    shares = hc.share(KEY, 5, 3, preset="pycryptodome")
    assert hc.recover(shares, 3, "GF(2^256)", preset="pycryptodome").secrets == KEY


def test_the_options_of_a_scheme():
    assert hc.recover({0: 12, 1: 17, 2: 22}, 2, "GF(101)", x_offset=1).secrets == [7]
    assert hc.recover({0: 12, 1: 17, 2: 22}, 2, "GF(101)", secret_at=3).secrets == [27]
    scalar = random.Random(1).getrandbits(250)
    shares = hc.share(scalar.to_bytes(32, "little"), 3, 2, "ed25519", byte_order="little")
    numbers = {x: int.from_bytes(y, "little") for x, y in shares.items()}
    assert hc.recover(numbers, 2, "ed25519").secrets == [scalar]
    rows = [f"{x}: {y.hex()}" for x, y in shares.items()]
    assert hc.recover(rows, 2, "ed25519", byte_order="little").secrets == [scalar]


def test_a_bad_share_is_left_out_only_if_k_plus_one_remain():
    shares = {1: 12, 2: 17, 3: 22, 4: 1000, 5: [1, 2]}
    with pytest.warns(UserWarning, match="left out"):
        found = hc.recover(shares, 2, "GF(101)")
    assert (found.secrets, found.left_out) == ([7], ["shares[4]", "the share of party 5"])
    del shares[1]
    with pytest.raises(hc.Error, match=r"shares\[4\].*k \+ 1 = 3"):
        hc.recover(shares, 2, "GF(101)")


def test_a_preset_with_a_first_root_is_systematic():
    with pytest.raises(hc.Error, match="systematic is false"):
        hc.Code(preset="qr", n=26, k=16, systematic=False)
