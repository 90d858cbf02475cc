"""The templates, and how they show figures."""

from functools import cache
from typing import Any

import jinja2

from cyclo_cad.datasheet import value_text
from cyclo_cad.library.manifest import NOTICE
from cyclo_cad.models.summary import label, size_text
from cyclo_cad.version import __version__


def render(template: str, **context: Any) -> str:
    return _environment().get_template(template).render(context)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals.update(version=__version__, notice=NOTICE)
    environment.filters.update(figure=value_text, label=label, size_text=size_text)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment
