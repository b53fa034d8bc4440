import os
from pathlib import Path

import pytest

from twin import InputError, Twin
from twin.files import atomic_write, read_text, write_text
from twin.library import builtin, find
from twin.names import match, require


def test_a_failed_write_leaves_the_old_file_and_no_temporary_file(tmp_path):
    path = tmp_path / "new folder" / "out.txt"
    write_text(path, "47 Ω\n")
    with pytest.raises(KeyboardInterrupt), atomic_write(path) as file:
        file.write("half")
        raise KeyboardInterrupt
    assert path.read_bytes() == "47 Ω\n".encode()
    assert list(path.parent.iterdir()) == [path]


def test_what_cannot_be_read_or_written_says_why(tmp_path):
    (tmp_path / "binary").write_bytes(b"\x89PNG\r\n\0\0\0")
    causes = {"missing": "cannot read", "binary": "not a text file", "": "a folder"}
    for name, cause in causes.items():
        with pytest.raises(InputError, match=cause):
            read_text(tmp_path / name)
    with pytest.raises(InputError, match="larger than the limit"):
        read_text(tmp_path / "binary", limit=4)
    with pytest.raises(InputError, match="cannot write"):
        write_text(tmp_path / "binary" / "out.txt", "")


def test_names_ignore_case_and_punctuation_unless_that_is_ambiguous():
    assert match("tEN(OFF)", ["t_EN_OFF", "t_UVLO"]) == "t_EN_OFF"
    assert match("T_SD", ["T_SD", "t_SD"]) == "T_SD"
    assert match("tsd", ["T_SD", "t_SD"]) is None


def test_an_unknown_name_gets_the_nearest_or_else_all():
    with pytest.raises(InputError, match="did you mean PWM"):
        require("PWN", ["EN", "PWM"], "pin")
    with pytest.raises(InputError, match="choose from EN, PWM"):
        require("xyz", ["EN", "PWM"], "pin")


def test_a_name_is_built_in_and_a_path_starts_beside_the_file_that_names_it(tmp_path):
    (tmp_path / "chips").mkdir()
    for name in ("a80604.yaml", "chips/mine.yaml", "board.yaml"):
        (tmp_path / name).touch()
    board = tmp_path / "board.yaml"
    assert find("chip", "A80604", board) == builtin("chip")["a80604"]
    assert find("chip", "a80604.yaml", board) == tmp_path / "a80604.yaml"
    assert find("chip", "chips\\mine.yaml", board) == tmp_path / "chips" / "mine.yaml"
    with pytest.raises(InputError, match="did you mean a80604"):
        find("chip", "a80640")


@pytest.mark.parametrize(
    ("text", "page"), [("47 kΩ", "gbk"), ("Плата", "cp1251"), ("Napětí", "cp1250")], ids=range(3)
)
def test_text_that_may_be_in_another_code_page_gives_a_warning(tmp_path, text, page):
    (tmp_path / "f").write_bytes(f"a: 1\nb: {text}\n".encode(page))
    with pytest.warns(UnicodeWarning, match="f:2: the text is not UTF-8"):
        read_text(tmp_path / "f")


@pytest.mark.filterwarnings("error")
def test_western_text_and_a_pasted_symbol_give_none(tmp_path):
    (tmp_path / "f").write_bytes("Größe: 4.7 µF, 85 °C".encode("cp1252") + " 47 Ω".encode())
    assert read_text(tmp_path / "f") == "Größe: 4.7 µF, 85 °C 47 Ω"


def test_a_missing_file_is_named_as_its_user_would_type_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError) as caught:
        Twin(path := Path("boards", "mine.yaml"))
    assert f"'{path}'" in str(caught.value)


@pytest.mark.skipif(os.name == "nt", reason="Windows has no /dev/stdout")
def test_redirected_standard_output_is_written_to_and_not_replaced(capfd):
    os.write(1, b"before ")
    write_text("/dev/stdout", "report")
    os.write(1, b" after")
    assert capfd.readouterr().out == "before report after"
