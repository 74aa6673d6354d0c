"""From beliefs to a command: the rules, modes, comfort limits and the guard."""
