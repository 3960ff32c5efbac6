"""Time from an edit in the workbench to the new total on the page, with 200 items, in Chromium."""

import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import workloads
from playwright.sync_api import sync_playwright

EDIT = """async (size) => {
  const input = document.querySelector('[aria-label="Size, row 1"]');
  const start = performance.now();
  input.value = size;
  input.dispatchEvent(new Event("input"));
  while (document.body.classList.contains("stale")) await new Promise(requestAnimationFrame);
  return performance.now() - start;
}"""

with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
    estimate = workloads.write_items(Path(scratch) / "estimate.toml", 200)
    command = [sys.executable, "-m", "capex", "serve", estimate, "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            page = browser.new_page()
            page.goto(re.findall(r"http\S+", server.stdout.readline())[0])
            page.wait_for_selector("#total .figure")
            times = [page.evaluate(EDIT, f"{100 + step} m²") for step in range(21)]
            print(f"| An edit in the workbench, 200 items | {statistics.median(times):.0f} ms | | |")
        finally:
            server.terminate()
