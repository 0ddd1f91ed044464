"""The section `options` of a bench file."""

from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict

from drivers.profile import Words

_Label = Annotated[str, BeforeValidator(lambda text: "" if text is None else text)]


class Options(BaseModel):
    model_config = ConfigDict(extra="forbid")

    name: _Label = ""
    depot: _Label = ""
    radio: Words | None = None
    terminal: Words | None = None
    simulated: bool = False
