#!/usr/bin/python3
"""Prints where spottrack finds a swinging spot in each field, through PyGObject.

It needs python3-gi and gir1.2-gstreamer-1.0. Unless the plugins are installed, set
GST_PLUGIN_PATH to build/gst.
"""

import sys

import gi

gi.require_version("Gst", "1.0")
from gi.repository import Gst  # noqa: E402

Gst.init(None)
pipeline = Gst.parse_launch(
    "cvbstestsrc pattern=spot num-buffers=15 ! cvbsdec ! spottrack ! fakesink"
)
pipeline.set_state(Gst.State.PLAYING)

while True:
    message = pipeline.get_bus().timed_pop(Gst.CLOCK_TIME_NONE)
    if message.type in (Gst.MessageType.EOS, Gst.MessageType.ERROR):
        break
    if message.has_name("spottrack"):
        position = message.get_structure()
        if position.get_value("found"):
            print(*(f"{position.get_value(name):.3f}" for name in ("time", "x", "y")))

pipeline.set_state(Gst.State.NULL)
if message.type == Gst.MessageType.ERROR:
    sys.exit(message.parse_error()[0].message)
