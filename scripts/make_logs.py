"""Writes one drive in each log format, to tests/files/.

    pip install asammdf garmin-fit-sdk simplekml pynmea2
    python scripts/make_logs.py

The drive goes north at 20 m/s for 20 s, brakes at 2 m/s² and stands until 35 s: 500 m, 2 % downhill, across midnight.
The line pressure is 20 bar while it brakes, and the disc warms from 100 °C by 10 K a second.
PyPI's writers make the MDF, FIT, KML and NMEA files. The MoTeC, VBOX and TCX files are laid out here.
"""

import math
import struct
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from importlib import import_module
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

FOLDER = Path(__file__).resolve().parent.parent / "tests" / "files"
START = datetime(2024, 3, 1, 23, 59, 45, tzinfo=UTC)
LONGITUDE = 8.0


def times(rate: int) -> list[float]:
    return [i / rate for i in range(35 * rate + 1)]


def braked(t: float) -> float:
    return min(max(t - 20, 0), 10)


def speed(t: float) -> float:
    return 20 - 2 * braked(t)


def distance(t: float) -> float:
    return 20 * min(t, 30) - braked(t) ** 2


def latitude(t: float) -> float:
    return 47 + math.degrees(distance(t) / 6_371_008.8)


def elevation(t: float) -> float:
    return 500 - 0.02 * distance(t)


def pressure(t: float) -> float:
    return 20 if 20 <= t < 30 else 0


def temperature(t: float) -> float:
    return 100 + 10 * braked(t)


def clock(t: float) -> datetime:
    return START + timedelta(seconds=t)


def iso(t: float) -> str:
    return clock(t).strftime("%Y-%m-%dT%H:%M:%SZ")


def packed(t: float) -> str:
    return clock(t).strftime("%H%M%S.%f")[:-4]


def mdf() -> None:
    asammdf, numpy = import_module("asammdf"), import_module("numpy")

    def signal(name: str, unit: str, rate: int, raw: Callable[[float], float], kind: str, **more: Any) -> Any:
        values = numpy.array([raw(t) for t in times(rate)]).astype(kind)
        return asammdf.Signal(values, numpy.array(times(rate)), name=name, unit=unit, **more)

    # One sample of the speed is wild, and marked as invalid.
    invalid = numpy.array([t == 5 for t in times(10)])
    linear = {"a": 0.01, "b": -10.0}
    table = {"raw_0": 0, "phys_0": 0, "raw_1": 200, "phys_1": 100, "interpolation": True}
    rational = {"P1": 0, "P2": 1, "P3": 200, "P4": 0, "P5": 0, "P6": 2}
    words = {"val_0": 0, "text_0": "off", "val_1": 1, "text_1": "on"}

    def counts(t: float) -> float:
        return 60000 if t == 5 else round(speed(t) * 360) + 1000

    for name, version, compression in [("drive", "4.10", 0), ("deflated", "4.10", 1), ("transposed", "4.11", 2)]:
        log = asammdf.MDF(version=version)
        log.header.start_time = START
        if compression != 1:
            log.configure(write_fragment_size=2048)
        log.append([signal("VehicleSpeed", "km/h", 10, counts, "<u2", conversion=linear, invalidation_bits=invalid)])
        log.append(
            [
                signal("BrakePressure", "bar", 20, lambda t: 2 * pressure(t), "u1", conversion=table),
                signal("BrakeSwitch", "", 20, lambda t: pressure(t) > 0, "u1", conversion=words),
            ]
        )
        log.append([signal("DiscTemp", "°C", 2, lambda t: 2 * temperature(t) - 200, ">i2", conversion=rational)])
        log.save(FOLDER / f"{name}.mf4", overwrite=True, compression=compression)

    source = asammdf.Source("CAN", "CAN", "", asammdf.Source.SOURCE_BUS, asammdf.Source.BUS_TYPE_CAN)
    frames = numpy.zeros(3, [("CAN_DataFrame.ID", "<u4"), ("CAN_DataFrame.DataBytes", "u1", (8,))])
    log = asammdf.MDF(version="4.10")
    log.header.start_time = START
    log.append([asammdf.Signal(frames, numpy.arange(3.0), name="CAN_DataFrame", source=source)], acq_source=source)
    log.groups[0].channel_group.flags = 6
    log.save(FOLDER / "frames.mf4", overwrite=True)


def fit() -> None:
    sdk = import_module("garmin_fit_sdk")
    fields: dict[str, Callable[[float], float]] = {
        "position_lat": lambda t: round(latitude(t) * 2**31 / 180),
        "position_long": lambda t: round(LONGITUDE * 2**31 / 180),
        "enhanced_altitude": elevation,
        "enhanced_speed": speed,
        "distance": distance,
        "temperature": lambda t: 21,
    }
    for name, kept in [("drive", list(fields)), ("positions", list(fields)[:3]), ("indoor", ["distance"])]:
        encoder = sdk.Encoder()
        encoder.write_mesg({"mesg_num": 0, "type": "activity", "manufacturer": "development", "time_created": START})
        for t in times(1):
            encoder.write_mesg({"mesg_num": 20, "timestamp": clock(t)} | {key: fields[key](t) for key in kept})
        (FOLDER / f"{name}.fit").write_bytes(encoder.close())


def kml() -> None:
    simplekml = import_module("simplekml")
    points = [(LONGITUDE, round(latitude(t), 8), round(elevation(t), 2)) for t in times(1)]
    document = simplekml.Kml()
    track = document.newgxtrack(name="Drive")
    track.newwhen([iso(t) for t in times(1)])
    track.newgxcoord(points)
    document.save(str(FOLDER / "drive.kml"))
    document.savekmz(str(FOLDER / "drive.kmz"))
    document = simplekml.Kml()
    document.newpoint(name="Elsewhere", coords=[(9, 48)])
    document.newpolygon(name="Field", outerboundaryis=[(9, 48), (9, 49), (10, 48), (9, 48)])
    document.newlinestring(name="Road", coords=points)
    document.save(str(FOLDER / "route.kml"))


def nmea() -> None:
    pynmea2 = import_module("pynmea2")
    lines = []
    for t in times(1):
        place = (f"47{(latitude(t) - 47) * 60:08.5f}", "N", "00800.00000", "E")
        knots, date = f"{speed(t) * 3600 / 1852:.3f}", clock(t).strftime("%d%m%y")
        # The fix is lost for a second.
        status, quality = ("V", "0") if t == 5 else ("A", "1")
        if t == 5:
            place, knots = ("0000.00000", "N", "00000.00000", "E"), "0.0"
        height = (f"{elevation(t):.2f}", "M", "48.0", "M", "", "")
        lines.append(pynmea2.GGA("GN", "GGA", (packed(t), *place, quality, "09", "0.9", *height)))
        lines.append(pynmea2.RMC("GN", "RMC", (packed(t), status, *place, knots, "0.0", date, "", "")))
    (FOLDER / "drive.nmea").write_bytes("".join(f"{line}\r\n" for line in lines).encode())


def tcx() -> None:
    def add(parent: ElementTree.Element, path: str, text: str = "") -> ElementTree.Element:
        for tag in path.split("/"):
            parent = ElementTree.SubElement(parent, tag)
        parent.text = text
        return parent

    schemas = "http://www.garmin.com/xmlschemas"
    spaces = {"xmlns": f"{schemas}/TrainingCenterDatabase/v2", "xmlns:x": f"{schemas}/ActivityExtension/v2"}
    root = ElementTree.Element("TrainingCenterDatabase", spaces)
    lap = add(root, "Activities/Activity/Lap")
    add(lap, "DistanceMeters", "500")
    track = add(lap, "Track")
    for t in times(1):
        point = add(track, "Trackpoint")
        point.tail = "\n"
        add(point, "Time", iso(t))
        position = add(point, "Position")
        add(position, "LatitudeDegrees", f"{latitude(t):.8f}")
        add(position, "LongitudeDegrees", f"{LONGITUDE}")
        add(point, "AltitudeMeters", f"{elevation(t):.2f}")
        add(point, "DistanceMeters", f"{distance(t)}")
        add(point, "HeartRateBpm/Value", "120")
        add(point, "Extensions/x:TPX/x:Speed", f"{speed(t)}")
    ElementTree.ElementTree(root).write(FOLDER / "drive.tcx", encoding="utf-8", xml_declaration=True)


def vbo() -> None:
    lines = ["File created on 01/03/2024 at 23:59:45", "", "[header]", "satellites", "time", "latitude", "longitude"]
    lines += ["velocity kmh", "height", "vertical velocity m/s", "BrakePressure", "DiscTemp", ""]
    lines += ["[channel units]", "bar", "°C", "", "[column names]"]
    lines += ["sats time lat long velocity height vert-vel BrakePressure DiscTemp", "", "[data]"]
    for t in times(5):
        place = f"{latitude(t) * 60:+012.5f} {-LONGITUDE * 60:+012.5f}"
        motion = f"{speed(t) * 3.6:07.3f} {elevation(t):+09.2f} {-0.02 * speed(t):+08.2f}"
        lines.append(f"009 {packed(t)} {place} {motion} {pressure(t):+E} {temperature(t):+E}")
    (FOLDER / "drive.vbo").write_bytes("".join(f"{line}\r\n" for line in lines).encode("cp1252"))


def ld() -> None:
    # Name, unit, rate, type, struct's code, decimal places and value.
    channels: list[tuple[bytes, bytes, int, int, str, int, Callable[[float], float]]] = [
        (b"Ground Speed", b"km/h", 10, 3, "h", 2, lambda t: round(speed(t) * 360)),
        (b"BrakePressure", b"kPa", 20, 5, "i", -1, lambda t: round(pressure(t) * 10)),
        (b"DiscTemp", b"C", 2, 7, "f", 0, temperature),
    ]
    first, size = 1762, 124
    start = first + size * len(channels)
    head, data = struct.pack("<I4xII", 0x40, first, start).ljust(first, b"\0"), b""
    for i, (name, unit, rate, kind, code, places, value) in enumerate(channels):
        before, after = (first + size * j if 0 <= j < len(channels) else 0 for j in (i - 1, i + 1))
        head += struct.pack("<4I", before, after, start + len(data), len(times(rate)))
        head += struct.pack("<4H4h32s8s12s40x", i, kind, struct.calcsize(code), rate, 0, 1, 1, places, name, name, unit)
        data += b"".join(struct.pack(f"<{code}", value(t)) for t in times(rate))
    (FOLDER / "drive.ld").write_bytes(head + data)


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for write in (mdf, fit, kml, nmea, tcx, vbo, ld):
        write()
