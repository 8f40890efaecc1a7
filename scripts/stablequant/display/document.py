"""Gather a study's tables and figures into one PDF."""

import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..core.storage import atomic
from ..study.cell import Settings
from .typeset import caption_name, render


class Part(NamedTuple):
    copy: str  # the name that LaTeX reads it by
    is_figure: bool
    caption: str
    name: str  # in the study's folder


def compile_document(
    front_matter: Settings,
    verdicts: Path | None,
    parts: Sequence[Path],
    workflow: Path,
    output: Path,
) -> None:
    """`parts` are .tex tables and .pdf figures. A figure takes its caption from the report's."""
    if not shutil.which("pdflatex"):
        raise ValueError("the pdf target needs pdflatex and booktabs (texlive-latex-recommended)")
    with tempfile.TemporaryDirectory() as name:
        folder, items = Path(name), []
        for k, part in enumerate(parts):  # under plain names, since TeX cannot take every path
            shutil.copy(part, folder / f"part{k}{part.suffix}")
            caption = workflow / "report" / f"{caption_name(part)}.rst"
            text = caption.read_text("utf-8") if caption.exists() else part.stem
            is_figure = part.suffix == ".pdf"
            items.append(Part(f"part{k}", is_figure, text, f"{part.parent.name}/{part.name}"))
        context = {"items": items, "verdicts": verdicts.read_text("utf-8") if verdicts else ""}
        render(
            workflow / "templates/document.tex.j2", folder / "all.tex", **front_matter, **context
        )
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
        if subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, check=False).returncode:
            raise ValueError("pdflatex failed; its messages are above")
        with atomic(output) as partial:
            shutil.copyfile(folder / "all.pdf", partial)
