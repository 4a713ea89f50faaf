"""The words that head columns, in English and Spanish and some neighbours. They are compared as `names.plain`."""

import re
from collections import Counter
from typing import NamedTuple

from exactrawls.reading.names import plain
from exactrawls.reading.sources.spelling import clean

TITLE_ROWS = 30  # a header is looked for this far down
MTAV_HEADING = re.compile(r"^\W*familias?\s*:\s*viviendas?\sasignadas?\W*$", re.IGNORECASE | re.MULTILINE)


def _one_of(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(words.split())})(?:e?s)?\b")


_NAME = _one_of("name nombre nome nom nimi surname apellido")
_AGENT = _one_of(
    "agent agente family families familia famille household hogar nucleo member socio socia student estudiante alumno "
    "alumna pupil person persona people participant participante applicant candidate candidato voter respondent "
    "resident employee user username who titular integrante"
)
_IDENTIFIER = re.compile(r"\b(?:id|code|codigo)\b|^(?:no|n|nr|nro|num|number|numero|index|unnamed 0|row)$")
_OBJECT = _one_of(
    "object objeto flat apartment apartamento apto vivienda house casa home dwelling unit unidad piso room project "
    "proyecto course curso item option opcion alternative alternativa school topic tema slot"
)
_RANK = _one_of(
    "rank ranking preference preferencia pref position posicion puesto order orden priority prioridad choice"
)
_CAPACITY = _one_of("capacity capacities capacidad capacidade cap places plazas cupo seats quota supply slots spots")
_AMOUNT = _one_of("probability probabilities probabilidad prob p share chance weight value valor utility utilidad")
_ASIDE = re.compile(
    r"(?:points|feedback|puntos|comentarios) .*|.*\b(?:e ?mail|correo|timestamp|phone|telefono)\b.*"
    r"|(?:start|completion|last modified) time|marca temporal|total points|quiz feedback|date|fecha|age|edad"
    r"|notes?|notas?|comments?|comentarios?|observaciones|remarks?|signature|firma|total|sum|suma|unnamed \d+"
    r"|(?:(?:number|no) of |(?:cantidad|cant|numero|nro|no|n) (?:de )?)?(?:bedrooms|dormitorios)"
    r"|(?:cantidad|cant|numero|nro|no|n) (?:de )?integrantes|(?:household|family) size"
)
_MEASURE = re.compile(r"m 2|(?:area|superficie|metraje|size|price|precio|rent|floor|piso|orientacion)(?: m 2)?")
# A floor or a choice, in Spanish.
_BARE_ORDINAL = re.compile(r"([0-9]{1,9})\.?(?:[ºª]|ro|do|to|mo|vo|no)\.?", re.IGNORECASE)
_GRID = re.compile(r"([^\[\]]+ )\[([^\[\]]+)\]")
_SUMMARY = re.compile(r"(?:grand )?total(?:e?s)?|sum|suma|average|mean|promedio|media|count")

_ORDINALS = (
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth",
    "primera segunda tercera cuarta quinta sexta septima octava novena decima",
    "primero segundo tercero cuarto quinto sexto septimo octavo noveno decimo",
)
_PLACES = {word: str(at) for words in _ORDINALS for at, word in enumerate(words.split(), 1)}
_SUFFIXES = {"st", "nd", "rd", "th", "a", "o", "ra", "da", "ta", "ma", "va", "na", "er", "era"}
_CHOICE = _one_of(
    "choice preference pref rank ranking pick wish priority preferencia eleccion prioridad opcion choix wahl"
)


def names_agents(heading: str) -> int:
    """How strongly the heading announces the agents: 0 not at all, 1 a code, 2 a kind of agent or a name."""
    words = plain(heading)
    if _ASIDE.fullmatch(words) or (_OBJECT.search(words) and not _AGENT.search(words)):
        return 0
    return 2 if _AGENT.search(words) or _NAME.search(words) else int(heading == "#" or bool(_IDENTIFIER.search(words)))


def is_corner(cell: str) -> bool:
    """Whether this first cell can only be a heading: `Family 1` and `Familia Pérez` may be agents."""
    words = plain(cell)
    if not words:
        return True
    known = (_AGENT, _NAME, _IDENTIFIER, _OBJECT, _ASIDE, _RANK)
    return all(word in ("de", "of", "full") or any(kind.fullmatch(word) for kind in known) for word in words.split())


def is_descriptive(heading: str) -> bool:
    """Whether the heading reads as a fact about the agent, and not as the name of an object."""
    return (
        len(heading) > 1
        and bool(plain(heading))
        and (is_aside(heading) or (is_corner(heading) and not names_objects(heading)))
    )


def names_objects(heading: str) -> bool:
    return bool(_OBJECT.search(plain(heading)))


def names_ranks(heading: str) -> bool:
    return bool(_RANK.search(plain(heading)))


def names_capacities(heading: str) -> bool:
    return bool(_CAPACITY.search(plain(heading)))


def names_amounts(heading: str) -> bool:
    return bool(_AMOUNT.search(plain(heading)))


def is_capacity_label(cell: str) -> bool:
    return plain(cell) in ("capacity", "capacities", "capacidad", "capacidades")


def is_aside(heading: str) -> bool:
    """Whether the column is of a kind that never holds preferences, such as a form's timestamps."""
    return bool(_ASIDE.fullmatch(plain(heading)))


def is_measure(label: str) -> bool:
    """Whether a row with this label may tell a fact about each object, such as its size."""
    return bool(_MEASURE.fullmatch(plain(label)))


def is_name_part(heading: str) -> bool:
    return bool(_NAME.search(plain(heading))) and bool(names_agents(heading))


def is_summary(cell: str) -> bool:
    return bool(_SUMMARY.fullmatch(plain(cell)))


class Numbered(NamedTuple):
    """A heading such as `Choice 2`, `2nd flat` or `Flat 2`."""

    stem: str  # the words around the number
    number: int
    ordinal: bool

    @property
    def is_place(self) -> bool:
        """Whether the number is surely a place in a list: `Preference for flat 2` numbers a flat."""
        return self.ordinal or (bool(_CHOICE.search(self.stem)) and not names_objects(self.stem.replace("opcion", "")))

    @property
    def is_bare_place(self) -> bool:
        return self.is_place and (not self.stem or bool(_CHOICE.fullmatch(self.stem)))

    @property
    def may_be_place(self) -> bool:
        return self.stem in ("", "option", "v", "x", "col", "column", "top") or bool(_RANK.search(self.stem))


def numbered(heading: str) -> Numbered | None:
    if bare := _BARE_ORDINAL.fullmatch(heading):
        return Numbered("", int(bare[1]), False)
    words = plain(heading).split()
    found = [at for at, word in enumerate(words) if word in _PLACES or (word.isascii() and word.isdigit())]
    if not found or len(words[at := found[-1]]) > 9:
        return None
    after = words[at + 1] if at + 1 < len(words) else ""
    suffix = after in _SUFFIXES and (len(after) > 1 or bool(_CHOICE.search(" ".join(words))))
    stem = " ".join(words[:at] + words[at + 1 + suffix :])
    # `First floor` and `2nd Street` are objects.
    ordinal = (words[at] in _PLACES or suffix) and (not stem or bool(_CHOICE.search(stem) or _OBJECT.search(stem)))
    return Numbered(stem, int(_PLACES.get(words[at], words[at])), ordinal)


def without_question(header: list[str]) -> list[str]:
    """A form's grid question repeats itself over each column, as in `Rank the flats [301]`: keep what differs."""
    found = [_GRID.fullmatch(heading) for heading in header]
    questions = Counter(match[1] for match in found if match)
    if len(repeated := [question for question, times in questions.items() if times > 1]) != 1:
        return header
    return [clean(match[2]) if match and match[1] == repeated[0] else heading for match, heading in zip(found, header)]
