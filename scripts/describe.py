#!/usr/bin/python3
"""Describes the plugins in GST_PLUGIN_PATH, so that nothing written about them can drift.

describe.py tables PAGE...    rewrites the property tables in those pages
describe.py interface         prints the elements, pads, caps, properties, values and metas
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import gi

gi.require_version("Gst", "1.0")
from gi.repository import GObject, Gst  # noqa: E402

TABLE = re.compile(r"(<!-- properties of (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)

RUNS: list[tuple[str, str, list[str]]] = [
    ("cvbstestsrc standard=pal ! cvbssync", "", []),
    ("cvbstestsrc standard=pal ! capssetter join=false replace=true caps=raw ! cvbsparse", "", []),
    ("cvbstestsrc ! cvbsdec", "status", []),
    ("videotestsrc ! propquant", "stats", []),
    ("videotestsrc ! spottrack", "", ["GstSpotTrackMeta"]),
    ("videotestsrc ! bandclassify", "", ["GstBandSourceMeta", "GstBandClassMeta"]),
]

# The band elements pass these among themselves.
PRIVATE_FIELDS = ("under", "view")


def own_properties(element: Any) -> list[Any]:
    specs = [p for p in element.list_properties() if p.owner_type == element.__gtype__]
    for spec in specs:
        # PyGObject makes the class that lists an enum's values when it first meets one.
        if spec.value_type.is_a(GObject.TYPE_ENUM) or spec.value_type.is_a(GObject.TYPE_FLAGS):
            element.get_property(spec.name)
    return specs


def choices(spec: Any) -> list[tuple[str, int]]:
    kind = spec.value_type.pytype
    if spec.value_type.is_a(GObject.TYPE_ENUM):
        return [(v.value_nick, n) for n, v in kind.__enum_values__.items()]
    if spec.value_type.is_a(GObject.TYPE_FLAGS):
        return [(v.first_value_nick, n) for n, v in kind.__flags_values__.items()]
    return []


def kind_of(spec: Any) -> str:
    if choices(spec):
        return "flags" if spec.value_type.is_a(GObject.TYPE_FLAGS) else "enum"
    return str(spec.value_type.name)


def number(value: float) -> str:
    return f"{value:.10g}"


def default_of(spec: Any) -> str:
    value = getattr(spec, "default_value", None)
    if value is None or not spec.flags & GObject.ParamFlags.WRITABLE:
        return ""
    if choices(spec):
        return next((nick for nick, n in choices(spec) if n == int(value)), "")
    if isinstance(value, (bool, str)):
        return value if isinstance(value, str) else str(value).lower()
    return f"0x{value:06x}" if "0xRRGGBB" in spec.blurb else number(value)


def values_of(spec: Any) -> str:
    if not spec.flags & GObject.ParamFlags.WRITABLE:
        return "read only"
    if choices(spec):
        return " ".join(f"`{nick}`" for nick, _ in choices(spec))
    if "0xRRGGBB" in spec.blurb:
        return "a colour"
    if hasattr(spec, "minimum"):
        if spec.maximum >= 2**31 - 1:
            return "any number" if spec.minimum < -(2**30) else f"from {number(spec.minimum)}"
        return f"{number(spec.minimum)} to {number(spec.maximum)}"
    return {"gboolean": "true or false", "gchararray": "text"}.get(kind_of(spec), '`"<a,b,...>"`')


def table(name: str) -> str:
    """Properties that differ only in their band or class share a row."""
    rows: dict[tuple[str, str], list[Any]] = {}
    for spec in own_properties(Gst.ElementFactory.make(name)):
        rows.setdefault((values_of(spec), spec.blurb), []).append(spec)
    text = "| Property | Values | Default | Meaning |\n| --- | --- | --- | --- |\n"
    for (values, blurb), specs in rows.items():
        names = " ".join(f"`{spec.name}`" for spec in specs)
        defaults = ", ".join(dict.fromkeys(default_of(spec) for spec in specs))
        text += f"| {names} | {values} | {defaults} | {blurb} |\n"
    return text


def describe_caps(caps: Any) -> Iterator[str]:
    """One line for each format, so that a new format takes no line away."""
    if caps.is_any():
        yield "ANY"
    for part in [] if caps.is_any() else caps.to_string().split("; "):
        formats = re.search(r"\bformat=\(string\)(\{[^}]*\}|\w+)", part)
        for name in re.findall(r"\w+", formats[1].replace("(string)", "")) if formats else [""]:
            yield f"{part.split(',')[0]} {name}".strip()


def fields_of(structure: Any) -> Iterator[str]:
    for index in range(structure.n_fields()):
        name = structure.nth_field_name(index)
        yield f"{structure.get_name()} {name} {structure.get_field_type(name).name}"


def describe_run(description: str, structure_property: str, meta_names: list[str]) -> Iterator[str]:
    """What shows only while an element runs: its caps, its metas, and a structure that it keeps."""
    pipeline = Gst.parse_launch(f"{description} name=it ! appsink name=sink")
    element = pipeline.get_by_name("it")
    name = element.get_factory().get_name()
    pipeline.set_state(Gst.State.PLAYING)
    sample = pipeline.get_by_name("sink").emit("pull-sample")
    caps = sample.get_caps()
    if not caps.to_string().startswith("video/x-raw"):
        yield from (f"{name} caps {field}" for field in fields_of(caps.get_structure(0)))
    if structure_property:
        for field in fields_of(element.get_property(structure_property)):
            yield f"{name} property {structure_property} field {field}"
    for meta in meta_names:
        for field in fields_of(sample.get_buffer().get_custom_meta(meta).get_structure()):
            if field.split()[1] not in PRIVATE_FIELDS:
                yield f"{name} meta {field}"
    pipeline.set_state(Gst.State.NULL)


def interface() -> Iterator[str]:
    for run in RUNS:
        yield from describe_run(*run)
    registry = Gst.Registry.get()
    for plugin in registry.get_plugin_list():
        if not plugin.get_name().startswith("scanline"):
            continue
        for feature in registry.get_feature_list_by_plugin(plugin.get_name()):
            name = feature.get_name()
            yield f"{name} is a {feature.__gtype__.name} in {plugin.get_name()}"
            if not isinstance(feature, Gst.ElementFactory):
                continue
            for pad in feature.get_static_pad_templates():
                for caps in describe_caps(pad.get_caps()):
                    yield f"{name} pad {pad.name_template} {pad.presence.value_nick} {caps}"
            for spec in own_properties(feature.create()):
                yield f"{name} property {spec.name} {kind_of(spec)} {default_of(spec)}".strip()
                for nick, value in choices(spec):
                    yield f"{name} property {spec.name} value {nick}={value}"


def main(args: list[str]) -> int:
    Gst.init(None)
    if args == ["interface"]:
        print("\n".join(sorted(set(interface()))))
    elif args[:1] == ["tables"]:
        for page in map(Path, args[1:]):
            text = page.read_text(encoding="utf-8")
            page.write_text(TABLE.sub(lambda m: m[1] + table(m[2]) + m[3], text), encoding="utf-8")
    else:
        print(__doc__, file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
