"""The start of the `capex` command, before anything heavy is imported."""

import gc
import os


def launch() -> None:
    # Starting BLAS threads, and searching fresh imports and long lists for garbage, would take a fifth of a run.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.disable()
    from capex._cli.main import main

    try:
        main()
    finally:
        gc.freeze()


if __name__ == "__main__":
    launch()
