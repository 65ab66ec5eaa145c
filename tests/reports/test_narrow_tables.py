from collections import Counter

from hypothesis import given, settings
from hypothesis import strategies as st

from bddcanal._reports.text.layout import text_table

COLUMNS = ["target", "inputs", "layers", "normalized_sensitivity", "fictitious", "effective_connectivity"]
rows = st.fixed_dictionaries(
    {
        "target": st.integers(1, 150).map("T".__mul__),
        "inputs": st.just(7),
        "layers": st.integers(0, 100).map((1,).__mul__),
        "normalized_sensitivity": st.just(8),
        "fictitious": st.integers(0, 30).map(("FFF",).__mul__),
        "effective_connectivity": st.none(),
    }
)


@settings(max_examples=60)
@given(st.lists(rows, min_size=1, max_size=4), st.integers(40, 200))
def test_a_table_fits_and_loses_nothing(rows, width):
    text = text_table(COLUMNS, rows, width)
    assert max(map(len, text.splitlines())) <= width
    found = Counter(text)
    assert found["T"] == sum(len(row["target"]) for row in rows) * text.count("target")
    assert found["1"] == sum(len(row["layers"]) for row in rows)
    assert found["F"] == sum(3 * len(row["fictitious"]) for row in rows)
    assert found["7"] == found["8"] == len(rows)
