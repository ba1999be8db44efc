#!/usr/bin/python3
"""Times the published chledge as a user meets it, with start-up, reading and writing, and takes its peak memory.

Usage: fill_and_forecast.py dineof [FOLDER]   against the same iteration with numpy's SVD, on monthly NASA images
       fill_and_forecast.py size [TIMES...]   on a made-up sea of 460 weeks and TIMES x 5,635 pixels (1 and 10)
"""
import json
import os
import pathlib
import subprocess
import sys
import tempfile
import time

import netCDF4
import numpy as np

ROOT = pathlib.Path(__file__).resolve().parents[2]
PAPER_ROWS, PAPER_COLUMNS, PAPER_WEEKS = 115, 49, 460

# As in Dineof.cs.
DIFFUSION, TOLERANCE, MOST_ITERATIONS = 0.005, 4e-3, 30


def chledge(*words):
    """The report, and the seconds, processor seconds and peak megabytes that it took."""
    # A child's peak memory starts at its parent's, so GNU time stands between.
    command = ["/usr/bin/time", "-f", "%e %U %S %M", ROOT / "artifacts/ground/chledge", *words, "--json"]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    seconds, user, system, kilobytes = map(float, done.stderr.split()[-4:])
    return json.loads(done.stdout), seconds, user + system, kilobytes / 1024


def read(path, variable):
    with netCDF4.Dataset(path) as data:
        values = np.ma.filled(data[variable][:], np.nan)
        return np.log10(values[..., np.argsort(data["lat"][:]), :])


def numpy_dineof(series, days, ladder, passes):
    """Fills a row for each image, adding modes step by step. Returns the result and the number of decompositions."""
    gaps, mean = np.isnan(series), np.nanmean(series, axis=0)
    filled, count = np.nan_to_num(series - mean), 0
    settled = TOLERANCE * filled[~gaps].std()
    spacing = np.maximum(0.5, np.diff(days) / np.median(np.diff(days))).astype(series.dtype)
    steps = np.diff(np.eye(len(series), dtype=series.dtype), axis=0) / spacing[:, None]
    smooth = np.linalg.matrix_power(np.eye(len(series), dtype=series.dtype) - DIFFUSION * steps.T @ steps, passes)
    for modes in ladder:
        for _ in range(MOST_ITERATIONS):
            # LAPACK is quicker on a tall matrix.
            vectors = np.linalg.svd((smooth @ filled).T, full_matrices=False)[2][:modes]
            before, count = filled, count + 1
            filled = np.where(gaps, vectors.T @ (vectors @ filled), filled)
            if np.linalg.norm(filled - before) <= settled * np.sqrt(gaps.sum()):
                break
    return filled + mean, count


def dineof(scratch, folder="oman"):
    report, seconds, *_ = chledge("fill", folder, "--method", "dineof", "--keep-outliers", "--out", scratch / "filled.nc")
    modes, passes, ours = report["modes"], report["passes"], read(scratch / "filled.nc", "chl")
    print(f"chledge: {seconds:.1f} s, in which it also chose {modes} modes and {passes} passes", flush=True)
    sea = np.isfinite(ours).all(axis=0)
    series = np.array([read(path, "chlor_a")[sea] for path in sorted(pathlib.Path(folder).glob("*.nc"))])
    ladder = sorted({trial["modes"] for trial in report["trials"] if trial["modes"] <= modes})
    with netCDF4.Dataset(scratch / "filled.nc") as data:
        days = np.asarray(data["time"][:])
    began = time.perf_counter()
    theirs, count = numpy_dineof(series, days, ladder, passes)
    theirs_seconds = time.perf_counter() - began
    print(f"numpy: {theirs_seconds:.1f} s for {count} decompositions, {theirs_seconds / seconds:.1f} times as long (target: 5)")
    gaps = np.isnan(series)
    print(f"in the gaps they differ by {np.std((ours[:, sea] - theirs)[gaps]):.3f} in log10, and vary by {np.std(theirs[gaps]):.3f}")


def write_sea(path, times):
    """A season, an anomaly that keeps 0.8 of itself from week to week, and speckle, under 30% cloud."""
    rows = round(PAPER_ROWS * np.sqrt(times))
    shape, random = (rows, round(times * PAPER_ROWS * PAPER_COLUMNS / rows)), np.random.default_rng(1)
    spectrum = (0.02**2 + np.fft.fftfreq(shape[0])[:, None] ** 2 + np.fft.fftfreq(shape[1]) ** 2) ** -1

    def patches():
        field = np.fft.ifft2(spectrum * np.fft.fft2(random.normal(size=shape))).real
        return field / np.sqrt(np.mean(spectrum**2))

    with netCDF4.Dataset(path, "w") as out:
        for name, units, values in [
            ("time", "days since 2003-01-05", 8 * np.arange(PAPER_WEEKS)),
            ("lat", "degrees_north", 13 + np.arange(shape[0]) / 24),
            ("lon", "degrees_east", 36 + np.arange(shape[1]) / 24),
        ]:
            out.createDimension(name, len(values))
            axis = out.createVariable(name, "f8", name)
            axis.units, axis[:] = units, values
        chl, anomaly = out.createVariable("chl", "f4", ("time", "lat", "lon"), fill_value=np.nan), patches()
        chl.units = "mg m-3"
        for week in range(PAPER_WEEKS):
            anomaly = 0.8 * anomaly + 0.6 * patches()
            log10 = -0.6 + 0.3 * np.cos(2 * np.pi * 8 * week / 365.25) + 0.15 * anomaly + random.normal(0, 0.03, shape)
            chl[week] = np.where(patches() > 0.52, np.nan, 10**log10)


def size(scratch, *multiples):
    print("targets: about 10 s at 5,635 pixels, and time and memory in proportion beyond")
    for times in map(float, multiples or (1, 10)):
        write_sea(scratch / "sea.nc", times)
        for job in ("fill", "forecast --test-from 2012-01-01"):
            report, seconds, processor, megabytes = chledge(*job.split(), scratch / "sea.nc", "--out", scratch / "out.nc")
            print(f"{report['cells']:>7} pixels  {job:<32}{seconds:6.1f} s{processor:7.1f} processor s{megabytes:7.0f} MB", flush=True)


if sys.argv[1:2] not in (["dineof"], ["size"]):
    sys.exit(__doc__)
with tempfile.TemporaryDirectory() as temporary:
    {"dineof": dineof, "size": size}[sys.argv[1]](pathlib.Path(temporary), *sys.argv[2:])
