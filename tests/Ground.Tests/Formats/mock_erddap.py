"""A griddap server on loopback, for tests. It prints its port, and ends when its input does.

Latitude descends, longitude runs 0-360, and chlorophyll is day + latitude / 100 + longitude / 1e5 for 100 days from
1 January 2024. A data set's id chooses how the server misbehaves.
"""
import collections
import http.server
import re
import sys
import threading
import time
import urllib.parse

import netCDF4
import numpy as np

AXES = {"time": 1704110400.0 + 86400 * np.arange(100), "altitude": np.zeros(1), "latitude": np.arange(29.5, 20, -1), "longitude": np.arange(0.5, 360)}
UNITS = {"time": "seconds since 1970-01-01T00:00:00Z", "altitude": "m", "latitude": "degrees_north", "longitude": "degrees_east"}
SHAPE = "".join(f"[{name} = {len(values)}]" for name, values in AXES.items())
DDS = "Dataset {\n" + "".join(f"  GRID {{\n    ARRAY:\n      Float32 {name}{SHAPE};\n    MAPS:\n  }} {name};\n" for name in ("chlor_a_bias", "chlor_a")) + "} x;\n"
asked = collections.Counter()
library = threading.Lock()


def index(axis, text):
    return int(np.argmin(abs(axis - np.datetime64(text[1:-2], "s").astype(float)))) if text[0] == "(" else int(text)


def subset(query, late):
    ends = re.findall(r"\[(\(.*?\)|\d+):1:(\(.*?\)|\d+)\]", query)
    axes = {name: axis[index(axis, first):index(axis, last) + 1] for (name, axis), (first, last) in zip(AXES.items(), ends)}
    axes["time"] = axes["time"] + late
    file = netCDF4.Dataset("reply", "w", format="NETCDF3_CLASSIC", memory=1)
    for name, values in axes.items():
        file.createDimension(name, len(values))
        file.createVariable(name, "f8", [name]).units = UNITS[name]
        file[name][:] = values
    t, _, y, x = np.meshgrid(*axes.values(), indexing="ij")
    file.createVariable(query.split("[")[0], "f4", list(axes))[:] = (t - AXES["time"][0]) / 86400 + y / 100 + x / 1e5
    return bytes(file.close())


class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        name, kind, query = re.fullmatch(r"/erddap/griddap/(\w+)\.(\w+)\??(.*)", urllib.parse.unquote(self.path)).groups()
        if name == "unknown":
            return self.reply(404, b'Error {\n    code=404;\n    message="Not Found: Currently unknown datasetID=unknown";\n}\n')
        if kind == "dds":
            return self.reply(200, DDS.encode())
        if kind == "csv":
            values = [f"{np.datetime64(int(v), 's')}Z" if query == "time" else str(v) for v in AXES[query]]
            return self.reply(200, "\n".join([query, "units", *values, ""]).encode())
        asked[name] += 1
        with library:
            body = subset(query, 86400 if name == "snapping" else 0)
        fault = (name, asked[name])
        if fault in (("flaky", 1), ("outage", 2)):
            self.reply(503, b"busy")
        elif fault == ("flaky", 2):
            self.reply(200, body[:len(body) // 2], len(body))
        elif fault == ("flaky", 3):
            self.reply(200, b"<html>Sign in to the ship's network</html>")
        elif name == "silent":
            time.sleep(600)
        else:
            self.reply(200, body)

    def reply(self, status, body, length=None):
        self.send_response(status)
        self.send_header("Content-Length", length or len(body))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler)
threading.Thread(target=server.serve_forever, daemon=True).start()
print(server.server_port, flush=True)
sys.stdin.read()
