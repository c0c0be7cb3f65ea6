"""What the examples' scene files share."""

import json
from pathlib import Path
from typing import Any

DEMO = Path(__file__).resolve().parents[2] / "data/demo"


def demo_layers(*keys: str) -> dict[str, Any]:
    """Those keys of the demo's scene, as an example's own scene names them."""
    def moved(value: Any, key: str = "") -> Any:
        if isinstance(value, dict):
            return {name: moved(each, name) for name, each in value.items()}
        if isinstance(value, list):
            return [moved(each, key) for each in value]
        return f"../../demo/{value}" if key in ("file", "files") else value
    scene = json.loads((DEMO / "scene.json").read_text())
    scene["objects"] = [each for each in scene["objects"] if "file" in each]
    return {key: moved(scene[key]) for key in ("crs", "datum", "time_zone", *keys)}


def write_scene(folder: Path, name: str, keys: dict[str, Any]) -> None:
    lines = (f'  "{key}": {json.dumps(value)}' for key, value in {"version": 1, "name": name, **keys}.items())
    (folder / "scene.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
