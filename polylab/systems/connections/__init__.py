"""Systems in series, in parallel and in loops, with no mode added, and none lost that the description can hold."""
