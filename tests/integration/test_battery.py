"""The battery's gauge, from a file that stands for the kernel's."""
import pytest


@pytest.mark.parametrize(
    "capacity, shown", [("57", "57%"), ("100", "100%"), ("103", "100%"), ("-1", "--"), ("x", "--")]
)
def test_the_bar_shows_the_capacity_up_to_full(make_deck, tmp_path, capacity, shown):
    (tmp_path / "capacity").write_text(f"{capacity}\n")
    deck = make_deck("--battery", tmp_path / "capacity")
    assert deck.rows()[0].split()[1] == shown
