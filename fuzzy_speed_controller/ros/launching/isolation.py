"""Keep trainings on one machine out of each other's hearing, and off the network."""

import fcntl
import itertools
import os
import tempfile
from pathlib import Path

from ...base.errors import InputError, RunError
from ...report.progress import note

_DOMAINS = range(101, 0, -1)  # higher ones reach into Linux's ephemeral ports


def reserve(name: str) -> bool:
    """Hold a machine-wide name until this process ends; false if another holds it."""
    path = Path(tempfile.gettempdir(), f"fuzzy-speed-{name.replace('/', '-')[:200]}.lock")
    try:
        descriptor = os.open(
            path, os.O_RDONLY | os.O_NOFOLLOW | (0 if path.exists() else os.O_CREAT)
        )
    except OSError as error:
        raise RunError(f"{path}: cannot be opened: {error.strerror}") from None
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        os.close(descriptor)
        return False
    return True


def free_domain() -> int:
    """A ROS domain that no other run of ours on this machine has taken."""
    for domain in _DOMAINS:
        if reserve(f"domain-{domain}"):
            return domain
    raise RunError("every ROS domain is taken; set ROS_DOMAIN_ID")


def _reserve_namespace(name: str) -> bool:
    return reserve(f"namespace-{os.environ.get('ROS_DOMAIN_ID') or '0'}-{name}")


def claim_namespace(name: str) -> None:
    """For a training that must run where its world does."""
    if not _reserve_namespace(name):
        raise InputError(f"another training already runs in /{name} of this ROS domain")


def free_namespace(wanted: str) -> str:
    """`wanted`, or a numbered one below it if a training already runs there."""
    others = (f"{wanted}/train_{number}".strip("/") for number in itertools.count(2))
    names = itertools.chain([wanted], others)
    namespace = next(filter(_reserve_namespace, names))
    if namespace != wanted:
        note(f"Another training runs in /{wanted}, so this one uses /{namespace}.")
    return namespace


def isolate(network: bool) -> None:
    """Set the environment that child nodes inherit: a domain of their own, on loopback."""
    domain = os.environ.get("ROS_DOMAIN_ID")
    if not domain:
        os.environ["ROS_DOMAIN_ID"] = "0" if network else str(free_domain())
    elif not domain.isdecimal() or int(domain) > 232:
        raise InputError(f"ROS_DOMAIN_ID: expected 0 to 232, found '{domain}'")
    if not network:
        os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
        for name in ("ROS_STATIC_PEERS", "ROS_DISCOVERY_SERVER"):
            os.environ.pop(name, None)
        if os.environ.get("ROS_DISTRO") == "humble":
            os.environ["ROS_LOCALHOST_ONLY"] = "1"
