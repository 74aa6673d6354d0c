"""From a gap and two speeds to an acceleration command."""
