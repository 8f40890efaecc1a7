"""Put the workflow in the wheel, laid out as it is here, for `stablequant run`."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# All of config/ is shipped, so that an installed copy can be checked against config/reference/.
WORKFLOW = ("Snakefile", "config", "profiles", "workflow", "scripts/*.py")
# A study's frozen code holds these too, so that its environment can be built from it alone.
ENVIRONMENT = (
    "environment.yml",
    "requirements.txt",
    "pyproject.toml",
    "README.md",
    ".ci/wheel_hook.py",
)


class WorkflowHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version != "editable":  # which runs the checkout's own workflow
            root = Path(self.root)
            for path in (path for pattern in WORKFLOW + ENVIRONMENT for path in root.glob(pattern)):
                build_data["force_include"][str(path)] = (
                    f"stablequant/project/{path.relative_to(root)}"
                )
