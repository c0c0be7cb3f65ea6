"""Writes small layouts, and reads what `layout show --json` prints."""
import json

import numpy as np


def screen(name="front", left=-1.6, right=1.6, bottom=0.8, top=2.6, z=-2, **more):
    return {"name": name, "lower_left": [left, bottom, z], "lower_right": [right, bottom, z],
            "upper_left": [left, top, z], **more}


def room(*screens, size=(1920, 1080), head=(0, 1.7, 0)):
    """One node with one window."""
    return {"head": list(head), "nodes": [{"name": "one", "windows": [{"size": list(size), "screens": list(screens)}]}]}


def save(folder, content, name="room.json"):
    (folder / name).write_text(content if isinstance(content, str) else json.dumps(content))
    return folder / name


def windows_of(layout):
    return [window for node in layout["nodes"] for window in node["windows"]]


def screens_of(layout):
    return {each["name"]: each for window in windows_of(layout) for each in window["screens"]}


def corners_of(each):
    return np.array([each["lower_left"], each["lower_right"], each["upper_left"]], float)


def metres_of(each):
    corners = corners_of(each)
    return np.linalg.norm(corners[1:] - corners[0], axis=1)


def centre_of(each):
    return corners_of(each)[1:].mean(axis=0)
