"""Reads the brake contact from the timeline. Each look takes every edge since the one before, so none is missed."""

from bench.checks.condition import UntestableError
from drivers.base import Context
from drivers.capabilities import BrakeCapability, BrakeEdge
from drivers.errors import BenchError
from drivers.timeline import Event, Gap, Moment, now
from reports.results.record import CheckVerdict, Fitment
from reports.text import Text, quantity, tr

_LINK = "brake"
_SAMPLE_TIMEOUT_S = 10  # beyond the timeout of any driver, whose own message says more
BROKEN_WIRE = tr("A broken wire to the sensor would read the same.")


class BrakeContact:
    def __init__(self, sensor: BrakeCapability | None, context: Context, fitment: Fitment) -> None:
        self._sensor, self._fitment = sensor, fitment
        self._timeline, self._timing = context.timeline, context.profile.timing
        self.judged = 0  # a cursor
        self.was_applied = False  # at that cursor

    @property
    def is_fitted(self) -> bool:
        return self._sensor is not None

    @property
    def sensor(self) -> BrakeCapability:
        if self._sensor is not None:
            return self._sensor
        if self._fitment == "wired":
            raise UntestableError(tr("This bench has no brake sensor."))
        raise UntestableError(tr("The radio is not wired to the brake valve."), CheckVerdict.NOT_APPLICABLE)

    def resume(self, wait_for_release_until: float = 0) -> None:
        """Checks judge from now on. What the contact did before is left to the standing rules."""
        if (sensor := self._sensor) is None:
            return
        self._timeline.wait(lambda: not sensor.last_sample().applied, wait_for_release_until)
        # Start from a contact at rest. One that never rests is left to the next check.
        at_rest_by = now() + self._timing.settle_s
        while True:
            self.was_applied = sensor.last_sample().applied
            self.skip_to(self._timeline.cursor())
            self.await_sample(now() + sensor.bounce_s)
            if not self._timeline.events(BrakeEdge, self.judged) or now() > at_rest_by:
                return

    def await_sample(self, moment: float) -> None:
        """Return once the edges up to this moment are on the timeline."""
        sensor = self.sensor
        if not self._timeline.wait(lambda: sensor.last_sample().not_before >= moment, moment + _SAMPLE_TIMEOUT_S):
            raise BenchError(tr("The brake sensor has stopped giving samples."))

    def skip_to(self, cursor: int) -> tuple[list[Event[BrakeEdge]], Moment | None]:
        """The edges from the last judgement to the cursor, and a gap among them if there is one."""
        edges = self._timeline.events(BrakeEdge, self.judged, cursor)
        gaps = [each.at for each in self._timeline.events(Gap, self.judged, cursor) if each.fact.link == _LINK]
        self.judged = max(self.judged, cursor)
        self.was_applied = edges[-1].fact.applied if edges else self.was_applied
        return edges, next(iter(gaps), None)

    def skip_the_pulse(self, edge: Event[BrakeEdge]) -> None:
        """It has its finding, and must not be taken for the brake's answer to what comes next."""
        if back := self.way_back(edge):
            self.skip_to(self._end_of_the_bounce(back))

    def way_back(self, edge: Event[BrakeEdge]) -> Event[BrakeEdge] | None:
        """Wait a little for the contact to return to stay: a pulse and a lasting change have different causes."""
        by = edge.at.latest + self._timing.settle_s

        def find() -> Event[BrakeEdge] | None:
            later = self._timeline.events(BrakeEdge, edge.cursor + 1)
            return next((each for each in later if each.at.earliest <= by), None)

        back = self._timeline.wait(find, by)
        if back is None or back.at.earliest > edge.at.latest + self.sensor.bounce_s:
            return back
        self.await_sample(edge.at.latest + 2 * self.sensor.bounce_s)
        bounce = self._timeline.events(BrakeEdge, edge.cursor, self._end_of_the_bounce(edge))
        if bounce[-1].cursor == edge.cursor:  # it did not come again, so that was no bounce
            return back
        return self.way_back(bounce[-1])

    def describe(self, edge: Event[BrakeEdge]) -> Text:
        applied = edge.fact.applied
        if (back := self.way_back(edge)) is None:
            return self.lasting(tr("The brake was applied.") if applied else tr("The brake was released."), applied)
        length = quantity((back.at.latest - edge.at.latest) * 1000, "ms", places=0)
        if applied:
            return tr("The brake was applied for about {length}.", length=length)
        return tr("The brake dropped out for about {length}.", length=length)

    def lasting(self, seen: Text, applied: bool) -> Text:
        return seen + BROKEN_WIRE if self.sensor.broken_wire_reads == applied else seen

    def first_application(self, deadline: float) -> tuple[Event[BrakeEdge] | None, Moment | None]:
        """Wait for the next edge, and judge up to the end of its bounce. Also gives any gap up to there."""
        if not self._timeline.wait(lambda: self._timeline.events(BrakeEdge, self.judged), deadline):
            self.await_sample(deadline)
        cursor = self._timeline.cursor()
        first = next(iter(self._timeline.events(BrakeEdge, self.judged, cursor)), None)
        return first, self.skip_to(cursor if first is None else self._end_of_the_bounce(first))[1]

    def _end_of_the_bounce(self, edge: Event[BrakeEdge]) -> int:
        """The cursor after the last edge of its bounce that goes the same way."""
        self.await_sample(ends := edge.at.latest + self.sensor.bounce_s)
        edges = self._timeline.events(BrakeEdge, edge.cursor)
        return 1 + max(each.cursor for each in edges if each.fact == edge.fact and each.at.earliest <= ends)
