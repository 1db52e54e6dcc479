"""Time and memory of `read_claims` on large files.

From the checkout: .venv/bin/python -m benchmarks.reading [ROWS]

Each file is read in a process of its own, and the sum of its amounts is checked.
"""

import math
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import openpyxl

import risktheory as rt

HEADER = ("id", "date", "region", "amount")


def claims(count: int) -> list[tuple]:
    rng = np.random.default_rng(0)
    days = (np.datetime64("2015-01-01") + rng.integers(3650, size=count)).tolist()
    regions = rng.choice(["Plzeň", "Brno", "Zlín"], count).tolist()
    amounts = (1 + rng.lognormal(8, 1.5, count)).round(2).tolist()
    return list(zip(range(count), days, regions, amounts, strict=True))


def write_plain(path: Path, rows: list[tuple]) -> None:
    path.write_text("\n".join(",".join(map(str, row)) for row in [HEADER, *rows]), "utf-8")


def write_czech(path: Path, rows: list[tuple]) -> None:
    marks = str.maketrans(",.", "\xa0,")
    lines = (f"{n};{d:%d.%m.%Y};{r};{f'{x:,.2f}'.translate(marks)} Kč" for n, d, r, x in rows)
    path.write_text("\n".join(["Škody", "", ";".join(HEADER), *lines]), "cp1250")


def write_workbook(path: Path, rows: list[tuple]) -> None:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in [HEADER, *rows]:
        sheet.append(row)
    book.save(path)


def measure(path: Path) -> tuple[float, float, str]:
    start = time.process_time()
    total = rt.read_claims(path).amounts.sum()
    seconds, status = time.process_time() - start, Path("/proc/self/status")
    if not status.exists():
        return total, seconds, "not measured"
    return total, seconds, f"{int(status.read_text().split('VmHWM:')[1].split()[0]) // 1000} MB"


def main() -> None:
    rows = claims(int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000)
    writers = {"plain.csv": write_plain, "czech.csv": write_czech, "book.xlsx": write_workbook}
    with tempfile.TemporaryDirectory() as folder:
        for name, write in writers.items():
            write(path := Path(folder, name), rows)
            with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                total, seconds, memory = pool.submit(measure, path).result()
            assert math.isclose(total, math.fsum(row[-1] for row in rows))
            size = path.stat().st_size / 1e6
            print(
                f"{name}: {size:.0f} MB, {seconds:.1f} s of CPU, peak memory {memory}", flush=True
            )


if __name__ == "__main__":
    main()
