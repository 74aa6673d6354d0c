"""Another release's code beside ours in one process, so that both meet the same machine."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType

PACKAGE = "fuzzy_speed_controller"


@contextmanager
def imported_from(checkout: Path) -> Iterator[ModuleType]:
    """Inside the block, the package is the one in that folder."""
    ours = {name: sys.modules.pop(name) for name in list(sys.modules) if name.startswith(PACKAGE)}
    spec = spec_from_file_location(PACKAGE, checkout / PACKAGE / "__init__.py")
    sys.modules[PACKAGE] = package = module_from_spec(spec)
    spec.loader.exec_module(package)
    yield package
    sys.modules.update(ours)
