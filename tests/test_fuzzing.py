import fuzzing
from bddcanal._files.document import open_document
from bddcanal._formats.catalog import FORMATS
from bddcanal._formats.recognition.content import identify


def test_there_is_an_example_of_every_format():
    samples = [*(fuzzing.FORMATS / "samples").iterdir(), *(fuzzing.ROOT / "examples").glob("*/*.csv")]
    found = {identify(open_document(str(path)))[0] for path in samples}
    assert [format.name for format in FORMATS if format not in found] == []


def test_damaged_files_give_rows_or_our_own_errors(tmp_path):
    files = fuzzing.examples()
    with_rows = sum(fuzzing.run_case(seed, files, tmp_path) > 0 for seed in range(400))
    assert 100 < with_rows < 380  # the damage is neither always fatal nor always harmless
