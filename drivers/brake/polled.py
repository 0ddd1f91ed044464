"""Turns the samples of a polled contact into edges and gaps."""

import time
from abc import abstractmethod
from typing import Annotated, Literal

import attrs
from pydantic import Field

from drivers.base import BenchDriver, Worker, setting
from drivers.capabilities import BrakeCapability, BrakeEdge, BrakeSample
from drivers.timeline import Gap, Moment, now

_LINK = "brake"


@attrs.define(eq=False, slots=False)
class PolledBrakeDriver(BenchDriver, BrakeCapability):
    # No default: with the wrong polarity every verdict is wrong.
    braking_when: Literal["open", "closed"] = setting(Literal["open", "closed"])
    bounce_s: float = setting(Annotated[float, Field(ge=0, le=0.1)], default=0.02)
    poll_s: float = setting(Annotated[float, Field(ge=0, le=0.02)], default=0.001)

    @abstractmethod
    def _contact_closed(self) -> bool: ...

    def on_activate(self) -> None:
        self._sample = self._take_sample()
        self._worker = Worker(_LINK, self._poll, self.timeline)

    def on_deactivate(self) -> None:
        self._worker.stop()

    def last_sample(self) -> BrakeSample:
        return self._sample

    def _take_sample(self) -> BrakeSample:
        asked = now()
        return BrakeSample(self._contact_closed() == (self.braking_when == "closed"), not_before=asked)

    def _poll(self) -> None:
        time.sleep(self.poll_s)
        sample = self._take_sample()
        # The device read its input at some time between the question and the answer.
        unseen = Moment(self._sample.not_before, now())
        if unseen.latest - unseen.earliest > self.context.profile.timing.gap_s:
            self.timeline.post(Gap(_LINK), unseen)
        if sample.applied != self._sample.applied:
            self.timeline.post(BrakeEdge(sample.applied), unseen)
            self.timeline.transcribe(_LINK, "from_device", b"applied" if sample.applied else b"released")
        self._sample = sample
