"""Where records and protocols are kept."""

import os
import secrets
from datetime import datetime
from pathlib import Path


def default_archive() -> Path:
    data_home = os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share"
    return Path(data_home) / "stopbench" / "archive"


def new_run_id(started: datetime) -> str:
    """The random part keeps benches and laptops apart."""
    return f"{started:%Y%m%d-%H%M%S}-{secrets.token_hex(4)}"


def record_path(archive: Path, run_id: str) -> Path:
    return archive / run_id[:4] / run_id / "record.jsonl"


def protocol_path(record: Path, run_id: str, language: str) -> Path:
    """The name stays unique when the file is mailed or copied out of its folder."""
    return record.with_name(f"protocol-{run_id}-{language}.pdf")
