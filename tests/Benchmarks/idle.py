#!/usr/bin/env python3
"""Measures the published device between wakings, with a glider, an ECO and a GPS streaming on three pseudo-terminals.

Usage: idle.py [PACK LAT LON]. With a pack it plans a route first, from that place.
"""
import datetime
import functools
import os
import pathlib
import pty
import subprocess
import sys
import tempfile
import time
import tty

ROOT = pathlib.Path(__file__).resolve().parents[2]
WARM_UP_SECONDS, SECONDS = 15, 60
pack, lat, lon = (sys.argv[1], float(sys.argv[2]), float(sys.argv[3])) if sys.argv[1:] else (None, 24.5, 58.5)


def sentence(body):
    return f"${body}*{functools.reduce(int.__xor__, body.encode()):02X}\r\n"


def packed(degrees):
    return 100 * int(degrees) + 60 * (degrees - int(degrees))


def one_second():
    now = datetime.datetime.now(datetime.timezone.utc)
    place = f"{abs(packed(lat)):09.4f},{'NS'[lat < 0]},{abs(packed(lon)):010.4f},{'EW'[lon < 0]}"
    satellites = 3 * sentence("GPGSV,3,1,12,02,71,317,40,04,50,056,41,05,43,263,42,06,02,307,43")
    return [
        sentence(f"SD,2:{now.timestamp():.2f},3:0.2,4:{packed(lat):.4f},5:{packed(lon):.4f},11:0.02,12:0.01"),
        "99/99/99\t99:99:99\t695\t130\t700\t118\t460\t61\t540\r\n",
        sentence(f"GPRMC,{now:%H%M%S},A,{place},0.1,215.0,{now:%d%m%y},,,A") + sentence(f"GPGGA,{now:%H%M%S},{place},1,09,1.1,0.4,M,,M,,") + satellites,
    ]


def stream(seconds):
    for _ in range(seconds):
        for (far, _near), text in zip(ports, one_second()):
            os.write(far, text.encode())
        time.sleep(1)


def cpu_seconds(pid):
    return sum(map(int, pathlib.Path(f"/proc/{pid}/stat").read_text().split()[13:15])) / os.sysconf("SC_CLK_TCK")


ports = [pty.openpty() for _ in range(3)]
for _, near in ports:
    tty.setraw(near)
glider, eco, gps = (os.ttyname(near) for _, near in ports)
with tempfile.TemporaryDirectory() as folder:
    pathlib.Path(folder, "eco.dev").write_text("COLUMNS=9\nCHL=4 0.012 48\n")
    pathlib.Path(folder, "device.toml").write_text(f"""
        name = "idle"
        data = "data"
        {f'pack = "{os.path.abspath(pack)}"' if pack else ""}
        vehicle = {{ kind = "slocum", port = "{glider}", extctl = "{ROOT}/hardware/slocum/extctl.ini", speed_mps = 0.25 }}
        sensor = {{ kind = "eco", port = "{eco}", dev = "eco.dev" }}
        position = {{ kind = "nmea", port = "{gps}" }}
        """)
    with subprocess.Popen([ROOT / "artifacts/linux-x64/chledge-device", "run", "--config", f"{folder}/device.toml"]) as device:
        try:
            stream(WARM_UP_SECONDS)
            before, started = cpu_seconds(device.pid), time.monotonic()
            stream(SECONDS)
            share = (cpu_seconds(device.pid) - before) / (time.monotonic() - started)
            status = dict(line.split(":", 1) for line in pathlib.Path(f"/proc/{device.pid}/status").read_text().splitlines())
        finally:
            device.terminate()
print(f"idle: {100 * share:.2f}% of a core (target: under 1%)")
print(f"peak memory: {int(status['VmHWM'].split()[0]) / 1024:.0f} MB (target: under 64 MB)")
