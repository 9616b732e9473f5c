"""The crate's messages in Python's terms: keywords for flags, and cities counted from 0."""

import re

_PLACE = re.compile(r"\b(?:the|a) (\d+)(?:st|nd|rd|th)(?: city)?\b")
_FLAG = re.compile(
    r"--(time|gap|neighbors|method|metric|format|columns|label|delimiter|decimal|header|sheet|encoding|keep-direction)\b"
)


def reworded(message: str, noun: str = "city") -> str:
    """A note or an error's message."""
    message = _PLACE.sub(lambda place: f"{noun} {int(place[1]) - 1}", message)
    return with_keywords(message)


def with_keywords(message: str) -> str:
    """A message that may quote a file, whose own words must stay as they are."""
    message = re.sub(
        r"--columns (\d+(?:,\d+)+)", lambda flag: f"columns={[int(n) - 1 for n in flag[1].split(',')]}", message
    )
    message = re.sub(
        r"--(metric|format|decimal) (haversine|tsplib|points|matrix|triangle|edges|strokes|point|comma)\b",
        r"\1='\2'",
        message,
    )
    message = re.sub(r"--header (yes|no)\b", lambda flag: f"header={flag[1] == 'yes'}", message)
    return _FLAG.sub(lambda flag: f"`{flag[1].replace('-', '_')}`", message)


def about(argument: str, error: Exception, noun: str = "city") -> Exception:
    """An error of the crate, as one of an argument."""
    if type(error) is not ValueError:
        return error
    return ValueError(f"{argument}: {reworded(str(error), noun)}" if argument else reworded(str(error), noun))
