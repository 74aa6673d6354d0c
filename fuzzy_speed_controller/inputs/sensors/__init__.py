"""One class for each kind of sensor."""
