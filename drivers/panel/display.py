"""A display that an instrument reads."""

from drivers.capabilities import Displayed, Legend, Sighting
from drivers.timeline import Moment, Timeline


class Display:
    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        self._text: str | None = None

    def note(self, text: str, at: Moment) -> bool:
        """True if it has changed."""
        if changed := text != self._text:
            self._text = text
            self._timeline.post(Displayed(text), at)
        return changed

    def sighting(self, legend: Legend, current: str, since: int | None) -> Sighting:
        earlier = [] if since is None else self._timeline.events(Displayed, since)
        for text in [current, *(each.fact.text for each in earlier)]:
            if legend.found_in(text):
                return Sighting(True, text)
        return Sighting(False, current)
