"""Every stored file says which version of its format it follows."""

from typing import Any

from ..base.errors import InputError


def without_version(data: object, kind: str, newest: int) -> dict[str, Any]:
    """The rest of a document, once its `format_version` is known to be readable."""
    rest = {str(k).lower(): v for k, v in data.items()} if isinstance(data, dict) else {}
    version = rest.pop("format_version", None)
    if version is None:
        raise InputError(f"not a {kind} file: it has no format_version")
    if str(version).removesuffix(".0") not in map(str, range(1, newest + 1)):
        raise InputError(
            f"format_version: {str(version)[:20]} is not one that this release reads "
            f"(up to {newest}); a newer file needs a newer release"
        )
    return rest
