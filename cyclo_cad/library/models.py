"""The models that a library holds, and where their files lie."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from cyclo_cad.catalogue.gearbox import Frame
from cyclo_cad.models.describe import describe
from cyclo_cad.models.dimensions.adapters import Adapter, adapters_of
from cyclo_cad.models.dimensions.overrides import Overrides
from cyclo_cad.models.envelope import Envelope
from cyclo_cad.models.summary import title


class Model(NamedTuple):
    """A frame with one adapter or none. All its ratios have this shape, and share its files."""

    series: str
    edition: str  # as cited
    ratios: tuple[float, ...]
    mounting: Envelope
    keep_out: Envelope | None  # none where only the shaft end is known

    @property
    def name(self) -> str:
        return title(self.mounting, self.mounting.frame)

    @property
    def downloads(self) -> dict[str, str]:
        """Paths within the site, by kind."""
        stem = f"models/{self.series}/{self.name}"
        paths = {suffix: f"{stem}.{suffix}" for suffix in ("step", "dxf", "svg")}
        return paths | ({"keep_out": f"{stem}-keep-out.step"} if self.keep_out else {})

    @property
    def preview_path(self) -> str:
        return f"data/{self.name}.js"

    @property
    def packed_path(self) -> str:
        return f"data/{self.name}.files.js"


ModelsByFrame = Mapping[Frame, tuple[Model, ...]]  # the model without an adapter stands first


def models_of(frames: Iterable[Frame], overrides: Overrides) -> ModelsByFrame:
    return {
        frame: tuple(_model(frame, adapter, overrides) for adapter in (None, *adapters_of(frame.gearboxes[0])))
        for frame in frames
    }


def page_path(frame: Frame) -> str:
    return f"frames/{frame.name}.html"


def archive_path(series: str) -> str:
    return f"archives/cyclo-cad-{series}.zip"


def by_series(models: ModelsByFrame) -> dict[str, ModelsByFrame]:
    return {
        series: {frame: entries for frame, entries in models.items() if frame.series == series}
        for series in dict.fromkeys(frame.series for frame in models)
    }


def _model(frame: Frame, adapter: Adapter | None, overrides: Overrides) -> Model:
    mounting = describe(frame.gearboxes[0], adapter, "mounting", overrides)
    keep_out = describe(frame.gearboxes[0], adapter, "keep-out", overrides) if mounting.has_keep_out else None
    return Model(frame.series, frame.edition.cite, frame.ratios, mounting, keep_out)
