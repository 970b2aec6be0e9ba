import pytest

from reliability.errors import InputError
from reliability.formats.documents import override, read_document, write_document


def test_numbers_and_names_are_read_as_people_type_them():
    text = "time: 1e3\nno: {q: 2E-3}\nНасос 1.2: [on, off, yes, 010, '5', 2024-01-02, ~]\n1.10: true"
    assert read_document(text) == {
        "time": 1000,
        "no": {"q": 0.002},
        "Насос 1.2": ["on", "off", "yes", 10, "5", "2024-01-02", None],
        "1.10": True,
    }


def test_writing_and_reading_back_keeps_values_and_order():
    document = {"z": 1e-5, "a": ["1e3", "true", "null", "", "a: b", "007", "Насос"], "no": {"5": None}, "big": 1e22}
    assert list(read_document(write_document(document)).items()) == list(document.items())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("elements:\n  pump: 1\n  pump: 2", "Line 3: the key 'pump' is given twice"),
        ('{"a": 1, "a": 2}', "'a' is given twice"),
        ("a: [1, 2", "not valid YAML"),
        ("- 1", "keys and values"),
        ("a: 1\n---\nb: 2", "more than one"),
        ("a: " + "[" * 60 + "]" * 60, "nested more than"),
        ("a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40)), "aliases expand"),
    ],
)
def test_a_bad_document_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        read_document(text)


def test_an_override_reaches_dotted_names_list_items_and_new_keys():
    document = {"elements": {"pump 1.2": {"analogues": [0.9, 0.8]}}}
    for assignment in ("elements.pump 1.2.analogues.1=0.95", "fixed.shape=2", "compute=[paths]"):
        override(document, assignment)
    assert document == {
        "elements": {"pump 1.2": {"analogues": [0.9, 0.95]}},
        "fixed": {"shape": 2},
        "compute": ["paths"],
    }


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"a": ' + "[" * 500 + "]" * 500 + "}", "nested more than"),
        ("a0: &a0 x\n" + "".join(f"a{n + 1}: &a{n + 1} {'[' * 30}*a{n}{']' * 30}\n" for n in range(50)), "nested"),
        (f"a: &a {'x' * 100_000}\nb: [{'*a, ' * 1000}]", "aliases expand"),
        ("#" * (11 << 20), "at most 10 MB"),
        ('a: "\\ud800"', "half of a character"),
    ],
    ids=["JSON", "depth by aliases", "a long text many times", "size", "surrogate"],
)
def test_a_document_past_the_limits_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        read_document(text)


def test_a_study_copied_from_a_web_page_reads_as_typed():
    assert read_document("kind:\xa0System\na:\n\xa0\xa0b: [1,\xa02]") == {"kind": "system", "a": {"b": [1, 2]}}
