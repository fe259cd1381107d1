"""A building as its engineer describes it. The fields are the keys of its TOML file."""
