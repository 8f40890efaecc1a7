"""Put the workflow in the wheel, laid out as it is here, for `stablequant run`."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

WORKFLOW = ("Snakefile", "environment.yml", "config", "profiles", "workflow", "scripts/*.py")


class WorkflowHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version != "editable":  # which runs the checkout's own workflow
            root = Path(self.root)
            for path in (path for pattern in WORKFLOW for path in root.glob(pattern)):
                build_data["force_include"][str(path)] = (
                    f"stablequant/project/{path.relative_to(root)}"
                )
