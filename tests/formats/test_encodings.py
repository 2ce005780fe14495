"""Files are read in the encodings that people save them in, and sites are saved again as they were."""

import gzip
import subprocess
import sys

import pytest
from support import ROOT

from sunpath_plot import SunpathError, load_site
from sunpath_plot.formats.files import decode
from sunpath_plot.sitefile.rewriting import editable_text, rewritten

SHORT = "name: {}\nlatitude: 40\n"
LONG = (ROOT / "obstructions/garden.yaml").read_text(encoding="utf-8").replace("Garden shed roof", "{}")
WESTERN = ["Café", "Chêne", "Müller", "allée", "Tilleul à l'est", "São João", "Bob’s oak", "Roof at 30°", "°"]
NAMES = {
    "cp1252": WESTERN,
    "cp1251": ["Дуб", "Берёза", "Дом соседа", "Крыша 30°"],
    "cp932": ["木", "隣の家", "マンション", "本の木ボ", "屋根 30°"],
}
UNICODE = [
    *((mark, encoding) for mark in ("", "\ufeff") for encoding in ("utf-8", "utf-16-le", "utf-16-be")),
    ("\ufeff", "utf-32-le"),
    ("\ufeff", "utf-32-be"),
]
SAVED = [
    *(("", encoding, name) for encoding, names in NAMES.items() for name in names),
    *((*form, name) for form in UNICODE for name in ("Oak", "Café", "30°", "Дуб", "上の木")),
]
ROWS = "2025-01-01 10:00,123.4\n" * 50_000


@pytest.mark.parametrize(("mark", "encoding", "name"), SAVED)
@pytest.mark.parametrize(("site", "ending"), [(SHORT, "\r\n"), (LONG, "\n")], ids=["short", "long"])
def test_a_site_opens_with_its_name_and_is_saved_as_it_was(write, mark, encoding, name, site, ending):
    original = mark + site.replace("{}", name).replace("\n", ending)
    data = original.encode(encoding)
    assert load_site(write(data)).name == name
    text = editable_text(data, "site.yaml").replace("latitude: 40", "latitude: 41")
    expected = original.replace("latitude: 40", "latitude: 41").encode(encoding)
    assert rewritten(data, text, "site.yaml") == expected


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_a_mark_stays_first_when_the_first_line_changes(encoding):
    data = "\ufeffname: Oak\nlatitude: 40\n".encode(encoding)
    assert rewritten(data, "latitude: 40\n", "site.yaml") == "\ufefflatitude: 40\n".encode(encoding)


@pytest.mark.parametrize(
    ("word", "encoding"),
    [("Café", "utf-8"), ("Café", "cp1252"), ("°C", "cp1252"), ("Итого", "cp1251"), ("合計", "cp932")],
)
def test_one_word_is_enough_at_either_end_of_a_large_table(word, encoding):
    for text in (f"{word}\n{ROWS}", f"{ROWS}{word}"):
        found = decode(text.encode(encoding), "log.csv", "log")
        assert (word in found.text, found.is_legacy) == (True, encoding != "utf-8")


def test_the_end_of_file_sign_of_dos_is_dropped():
    assert decode(b"Caf\xe9\r\n\x1a", "a.txt", "table").text == "Café\n"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf", "is empty"),
        (b"\xff\xfe", "is empty"),
        (bytes(range(256)), "not a text file"),
        (gzip.compress(b"latitude: 40", mtime=0), "not a text file"),
        (b"latitude: 40\n\0\0\0", "not a text file"),
        (SHORT.encode("utf-16")[:-1], "not a text file"),
    ],
)
def test_what_is_not_text_is_refused(data, message):
    with pytest.raises(SunpathError, match=message):
        decode(data, "site.yaml", "site file")


def test_plain_ascii_does_not_wait_for_chardet_to_load():
    script = (
        "import sys; from sunpath_plot.formats.files import decode\n"
        "sys.addaudithook(lambda event, about: event == 'open' and print(about[0]))\n"
        "decode(b'latitude: 40', '', '')"
    )
    opened = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert "chardet" not in opened
