"""Synthetic beams in the layout of Espion's workbook. None of them was ever cast."""

from tests.support.files import xlsx

WORKBOOK = "/owner/sheet/abc123/all beams.xlsx"  # on the mirror
HEADINGS = ["Ref.", "Number", "Beam", "type", "b", "h", "bw", "hf", "hw"]
HEADINGS += ["nature", "As", "d", "As/bd", "A's", 'd"', "A's/bd\"", "R.H.", "t'", "f'c"]
HEADINGS += ["L", "L/h", "ti", "Md", "Kd", "Mq", "Kq", "a(i)", "t", "a(t)"]

_USUAL = {"type": "R ", "b": 200, "h": 400, "nature": "deform ", "As": 600, "d": 350, "R.H.": 66, "t'": 27, "f'c": 30}
_USUAL |= {"L": 5000, "ti": 40, "Md": 50_000, "Kd": 0.104, "a(i)": 10.5, "t": 440, "a(t)": 19.5}

# As in the real one, some beams share a name across programmes, or their readings by chance.
BEAMS = [
    {"Ref.": "FIRST  and  CO ", "Beam": 1, "nature": "round", "A's": 0, 'd"': 0, "A's/bd\"": 0},
    {"Beam": "A1/A2 ", "A's": 150, 'd"': 360, "A's/bd\"": 0.21},
    {"Beam": "slip", "a(i)": 105},
    {"Beam": "point", "Md": 10_000, "Mq": 40_000, "Kq": 0.083, "type": "T", "b": 600, "bw": 200, "hf": 80},
    {"Ref.": "SECOND + THIRD", "Beam": 1, "Md": "", "Kd": "", "Mq": 50_000, "Kq": 0.11, "a(t)": 18.5}
    | {"type": "IT", "bw": 500, "hf": 300},
    {"Beam": "floor", "Md": 20_000, "Mq": 30_000, "Kq": 0.104, "type": "R.H.B.", "b": 600, "bw": 90, "hf": 70},
]
RULES = {
    "programmes": [
        {"key": "first", "name": "First and Co", "ref": "FIRST and CO", "first": 1, "last": 4},
        {"key": "second", "name": "Second", "ref": "SECOND + THIRD", "first": 5, "last": 6, "doubt": "It may be off."},
    ],
    "left_out": [{"numbers": [3], "why": "a decimal point is missing"}],
}


def sheet(beams=BEAMS, headings=HEADINGS):
    rows = [_USUAL | {"Number": number} | beam for number, beam in enumerate(beams, 1)]
    head = [[], [*headings[:3], "1. Cross section"], ["", "", "", *headings[3:]], ["", "", "", "", "(mm)"]]
    return head + [[row.get(heading, "") for heading in HEADINGS] for row in rows]


def workbook(beams=BEAMS, headings=HEADINGS):
    return xlsx(Data=[["Not this sheet"]], Sheet1=sheet(beams, headings))
