"""What columns are called, in the languages that test reports are commonly written in."""

import re
import unicodedata
from functools import lru_cache

from ..descriptions.units import fold


@lru_cache(4096)
def plain(text: str) -> str:
    """Lower case, without accents, with words parted by single spaces."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text)
    letters = "".join(c for c in unicodedata.normalize("NFD", fold(parted)) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W\d_]+|\d+", unicodedata.normalize("NFC", letters).replace("ı", "i")))


def before_brackets(name: str) -> str:
    """Without the brackets that end it. It serves to find a column, and never to say what the column holds."""
    return re.sub(r"[(\[{<][^()\[\]{}<>]*[)\]}>]$", "", name).strip()


class Words:
    """`whole` match as words. `parts` match anywhere, as compounds and unspaced scripts need."""

    def __init__(self, whole: str, parts: str = "") -> None:
        self.spellings = (whole + " " + parts).split()
        patterns = [rf"\b{plain(word)}\b" for word in whole.split()] + [plain(word) for word in parts.split()]
        self._pattern = re.compile("|".join(patterns))

    def __contains__(self, text: str) -> bool:
        return bool(self._pattern.search(plain(text[:300])))


LOAD = Words(
    "load loads loadcell force last charge effort carga fuerza força carico forza kracht siła síla sila yük kuvvet "
    "kuorma voima erő teher сила beban gaya tải jėga apkrova بار نیرو",
    "kraft belastung prüflast auflast gesamtlast belasting belastning obciążenie zatížení нагрузк усилие "
    "навантаження φορτίο δύναμη 荷载 载荷 荷載 載荷 荷重 负荷 试验力 하중 الحمل",
)
LOAD_SYMBOL = re.compile(r"[pfq]( \d+| total| tot)?|力")
DEFLECTION = Words(
    "defl sag flecha flèche freccia sehim lendutan võng βέλος خیز",
    "deflection deflexión deflexão deflessione inflessione durchbiegung doorbuiging ugięcie průhyb priehyb nedböjning "
    "nedbøjning nedbøyning taipuma lehajlás įlinkis săgeat прогиб прогин 挠度 撓度 たわみ 撓み 처짐 الترخيم",
)
# A movement that may or may not be the beam's deflection.
MOVEMENT = Words(
    "disp displ lvdt dial gauge gage delta δ deformation",
    "displacement déplacement desplazamiento deslocamento spostamento verschiebung verformung verplaatsing "
    "przemieszczenie deplasman перемещение μετατόπιση 位移 変位 변위",
)
CROSSHEAD = Words(
    "extension stroke travel position weg hub jack ram piston actuator axial course corsa carrera ход",
    "crosshead cross_head traverse kolben maschinenweg standardweg 行程 ストローク 横梁",
)
AT_MIDSPAN = Words("mid middle centre center central lvdt dial tip milieu centro meio", "midspan mitte 跨中 中央")
_NOT_DEFLECTION = Words(
    "crack support supports settlement slip size width height depth span length diameter thickness strain appui "
    "apoyo apoio horizontal lateral left right quarter third increment predicted calculated computed "
    "theoretical theory analytical numerical model fem fea aci ec limit",
    "auflager rissbreite rissweite dehnung viertel 裂缝 支座 трещин опор",
)
NOT_LOAD = Words("step stage no nr number cycle rate time case point stufe index reaction shear stiffness moment")
_PART_OF_LOAD = Words("half each halbe moitié cada")
# Labels of rows that sum the readings up. An EXTREME may also label a real reading.
STATISTIC = Words(
    "total totals totale sum summe gesamt somme suma soma min minimum mínimo mean average avg media moyenne mittel "
    "mittelwert median std sd stdev deviation count итого всего среднее",
    "合计 合計 平均",
)
EXTREME = Words("max maximum máximo peak ultimate failure break yield end ende", "最大")
# Labels of rows that hold a channel's settings.
SETTING = Words(
    "range offset gain factor scale scaling slope intercept capacity sensitivity coefficient coeff cal calib serial "
    "full channel excitation multiplier resolution limit alarm kanal rango plage gamme fondo",
    "calibra kalibr bereich faktor empfindlich steigung nennwert étalonnage sensibil 量程 系数 係数",
)
START = Words("start begin beginning zero initial preload seating null anfang début inicio início")
MOMENT = Words("", "moment момент 弯矩 彎矩 モーメント 모멘트")
TIME = Words(
    "time elapsed duration date timestamp datetime age temps durée tiempo tempo fecha czas süre время дата",
    "zeit dauer datum 时间 時間 日期 日時 日付 日数 시간",
)
AGE = Words("age edad idade età возраст", "alter 龄期 材齢")
REMARKS = Words("note notes remark remarks comment comments obs", "bemerkung observa")
SPECIMEN = re.compile(r"(beam|specimen|sample|probe|balken|viga|poutre)( (id|name|no))?")

KNOWN = (LOAD, DEFLECTION, MOVEMENT, CROSSHEAD)


def is_load(name: str) -> bool:
    return name in LOAD or bool(LOAD_SYMBOL.fullmatch(plain(before_brackets(name))))


def is_moment(name: str, by_symbol: bool) -> bool:
    """An M may also be a mass, or the middle gauge, so it counts only beside a unit that is neither's."""
    symbol = by_symbol and bool(re.fullmatch(r"M([ _]\w+|max|exp|cr|[au])?", name))
    return (symbol or name in MOMENT) and name not in LOAD


def is_movement(name: str) -> bool:
    return any(name in words for words in KNOWN[1:])


def is_elsewhere(name: str) -> bool:
    """Whether it is something other than the measured deflection at mid-span, as "support deflection" is."""
    words = re.sub(r"\b(mid|middle of|cent(re|er) of|half) span\b", "", plain(name))
    return words in _NOT_DEFLECTION or bool(re.search(r"L\s*/\s*[346]\b", name))


def is_part_of_load(name: str) -> bool:
    per_point = r"\b(per|je|pro|par|por|one) (load |loading )?(point|jack|ram|cylinder|zylinder|punto|ponto)"
    return name in _PART_OF_LOAD or bool(re.search(per_point, plain(name)) or re.search(r"\b[PFpf]\s*/\s*2\b", name))


def is_summary(label: str) -> bool:
    return label in STATISTIC or label in EXTREME
