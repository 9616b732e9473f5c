"""The crate's messages in Python's terms: keywords for flags, and cities counted from 0."""

import re
from collections.abc import Callable

_PLACE = re.compile(r"\b(?:the|a) (\d+)(?:st|nd|rd|th)(?: city)?\b")
_FLAG = re.compile(
    r"--(time|gap|neighbors|method|metric|format|columns|label|delimiter|decimal|header|sheet|encoding|keep-direction)\b"
)
#: What a message quotes from the input.
_QUOTED = re.compile(r'("[^"]*"|“.*?”)')


def reworded(message: str, noun: str = "city") -> str:
    """A note or an error's message."""
    return _outside_quotes(message, lambda own: _keywords(_PLACE.sub(lambda at: f"{noun} {int(at[1]) - 1}", own)))


def with_keywords(message: str) -> str:
    """The same, with cities as they are."""
    return _outside_quotes(message, _keywords)


def _outside_quotes(message: str, change: Callable[[str], str]) -> str:
    return "".join(part if at % 2 else change(part) for at, part in enumerate(_QUOTED.split(message)))


def _keywords(text: str) -> str:
    text = re.sub(r"--columns (\d+:\d,\d+:\d)", r"columns='\1'", text)
    text = re.sub(
        r"--columns (\d+(?:,\d+)*)\b", lambda flag: f"columns={[int(n) - 1 for n in flag[1].split(',')]}", text
    )
    text = re.sub(
        r"--(metric|format|decimal) (haversine|euclidean|tsplib|points|matrix|triangle|edges|strokes|point|comma)\b",
        r"\1='\2'",
        text,
    )
    text = re.sub(r"--header (yes|no)\b", lambda flag: f"header={flag[1] == 'yes'}", text)
    return _FLAG.sub(lambda flag: f"`{flag[1].replace('-', '_')}`", text.replace("--revisit", "revisit=True"))


def about(argument: str, error: Exception, noun: str = "city") -> Exception:
    """An error of the crate, as one of an argument."""
    if type(error) is not ValueError:
        return error
    return ValueError(f"{argument}: {reworded(str(error), noun)}" if argument else reworded(str(error), noun))
