"""What stops a reading: a cause, its place and the cures. The terminal, Python and the page show the same questions."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from exactrawls.model.errors import InputError
from exactrawls.text.language import say, translated
from exactrawls.text.messages import grouped, listing, printable

_SHOWN = 10


@dataclass(frozen=True)
class Cure:
    """An answer in words, and the keywords of `read` that give it. Without any, the file itself must change."""

    label: str
    options: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Question:
    """`cause` is a clause that names its `place` and no option. `alike` has the further causes with the same cures."""

    cause: str
    place: str = ""
    cures: tuple[Cure, ...] = ()
    advice: str = ""  # the cures as a terminal words them, where a list of their options would read badly
    alike: tuple[str, ...] = ()

    @property
    def remedy(self) -> str:
        offers = [f"{flags(cure.options)} ({cure.label})" for cure in self.cures if cure.options]
        joint = ("\n  " if sum(map(len, offers)) > 160 else " ") + say("or") + " "
        passed = [say("pass {options}", options=joint.join(offers))] if offers else []
        return self.advice or say(", or ").join([cure.label for cure in self.cures if not cure.options] + passed)

    def __str__(self) -> str:
        causes = [self.cause, *self.alike]
        if len(causes) > _SHOWN:
            causes[_SHOWN:] = [say("and {count} more like these", count=grouped(len(causes) - _SHOWN))]
        return (";\n  " if self.alike else "; ").join([*causes, self.remedy])


class QuestionError(InputError):
    """The input leaves `questions` open. `notes` say how far it was read, and `files` starts the message."""

    implausible = False  # most rows make no sense, so the options that led here are no cure

    def __init__(self, *questions: Question) -> None:
        self.notes, self.files = list[str](), ""
        self.ask_instead(questions)

    def ask_instead(self, questions: Iterable[Question]) -> None:
        self.questions = asked = tuple(questions)
        total = sum(1 + len(question.alike) for question in asked)
        heading = say("{count} things need settling:", count=grouped(total))
        self.args = (self.files + (str(asked[0]) if total == 1 else "\n- ".join([heading, *map(str, asked)])),)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.questions, {**vars(self), "args": self.args}


def ask(cause: str, *cures: Cure | str, place: str = "", advice: str = "") -> Question:
    """A question. A cure given as text is a change to the file."""
    return Question(cause, place, tuple(Cure(cure) if isinstance(cure, str) else cure for cure in cures), advice)


def mend(template: str, /, *cures: Cure, **values: object) -> Question:
    """A fault in the file. The template, a `phrase`, has a cause, a semicolon and a cure; `place` is its place."""
    cause, _, cure = translated(template).rpartition("; ")
    return ask(cause.format(**values), cure.format(**values), *cures, place=str(values.get("place", "")))


def question_of(error: InputError) -> Question:
    """An error whose message is a cause, a semicolon and a cure."""
    cause, _, cure = str(error).rpartition("; ")
    return error.questions[0] if isinstance(error, QuestionError) else ask(cause, cure) if cause else ask(cure)


def settle(questions: Iterable[Question]) -> None:
    """Raise the questions, if any. Those with the same cures become one, so a thousand rows make a short paragraph."""
    groups: dict[tuple[str, ...], dict[str, Question]] = {}
    for question in questions:
        key = question.advice, *(cure.label for cure in question.cures)
        groups.setdefault(key, {}).setdefault(question.cause, question)
    if groups:
        raise QuestionError(*(replace(next(iter(g.values())), alike=tuple(g)[1:]) for g in groups.values()))


def unranked_cures() -> tuple[Cure, ...]:
    never = Cure(say("she never gets those objects"), {"unranked": "unacceptable"})
    return never, Cure(say("those objects tie for her last place"), {"unranked": "last"})


def flags(options: Mapping[str, Any]) -> str:
    """Keywords of `read` as they are typed on the command line."""
    words = []
    for name, value in options.items():
        words.append(f"--{'no-' * (value is False)}{name.replace('_', '-')}")
        if not isinstance(value, bool):
            text = printable(str(value))
            mark = "" if re.fullmatch(r"[\w:,./-]+", text) else "'" if re.search(r'["$`\\!]', text) else '"'
            words.append(mark + (text.replace("'", "'\\''") if mark == "'" else text) + mark)
    return " ".join(words)


def agents_named(names: Sequence[str], most: int) -> str:
    """`Ana and Bo`, but `agents 1 and 2`: a bare number would read as a count."""
    kind = (say("agents") if len(names) > 1 else say("agent")) + " " if names[0].isdigit() else ""
    return kind + listing(names, most)


@contextmanager
def located(name: str) -> Iterator[None]:
    """Put the file's name before each error raised inside."""
    try:
        yield
    except InputError as error:
        error.args = (f"{name}: {error}",) if name else error.args
        if name and isinstance(error, QuestionError):
            error.files = f"{name}: {error.files}"
        raise
