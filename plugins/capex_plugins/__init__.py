"""The built-in methods and output formats. They use only what `capex` exports."""
