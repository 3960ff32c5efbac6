"""Reading what people type and save: text, TOML, numbers, units, money, dates and formulas."""
