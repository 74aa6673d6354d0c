"""What a calibration found, as parameters and in words."""

from typing import Any

from ..calibration.findings import Findings

KINDS = {"acceleration": "accelerations", "speed": "target speeds", "pedal": "pedals"}
_LONGEST_RESPONSE = 3.0  # s that the parameter allows
_UNITS = {"delay": "s", "lag": "s", "top_speed": "m/s"}
_LIMITS = {"throttle": "max_acceleration", "brake": "max_braking"}


def measured_parameters(found: Findings, latency: float) -> dict[str, Any]:
    """`latency` is that of the readings, in s, which the controller has to allow for too."""
    shown = found.shown
    limits = (*_LIMITS.values(), "top_speed")
    values: dict[str, Any] = {name: shown[name] for name in limits if name in shown}
    if "delay" in shown:
        delay = latency + shown["delay"]
        for name, time in (("response_time", delay + shown["lag"]), ("delay", delay)):
            values[name] = min(round(time, 3), _LONGEST_RESPONSE)
    for pedal, curve in found.curves.items():
        values[f"output.{pedal}_curve"] = [number for point in curve for number in point]
        if full := found.shown.get(_LIMITS[pedal]):
            values[f"output.{pedal}_gain"] = full
    return values


def findings_data(found: Findings) -> dict[str, Any]:
    return {
        "car": found.car,
        "errors": found.errors,
        "not_shown": found.not_shown,
        "kind": found.kind,
        "curves": found.curves,
        "seconds": round(found.samples.seconds, 1) if found.samples else 0.0,
    }


def findings_text(found: Findings) -> str:
    seconds = found.samples.seconds if found.samples else 0.0
    if len(causes := set(found.not_shown.values())) == 1 and not found.shown:
        return f"The drive shows nothing: {causes.pop()}."
    lines = [f"From {seconds:.0f} s of driving by {KINDS[found.kind]}, with standard errors:"]
    for name, value in found.car.items():
        if value is None:
            lines.append(f"  {name:<17} not shown: {found.not_shown[name]}")
        else:
            unit = _UNITS.get(name, "m/s^2")
            lines.append(f"  {name:<17} {value:.2f} {unit} (+-{found.errors[name]:.2f})")
    for pedal, curve in found.curves.items():
        points = ", ".join(f"{pressed:.2g}: {gives:.2f}" for pressed, gives in curve)
        lines.append(f"The {pedal} gives, in m/s^2: {points}")
    return "\n".join(lines)
