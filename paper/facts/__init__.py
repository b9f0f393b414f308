"""What the prose takes from the data: numbers as text, and truths that choose a wording."""

Facts = dict[str, str | bool]
