"""Time sunpath photo on large pictures, and assess with a saved mask beside a typed site."""

import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from speed import HERE, SUNPATH, compare, print_header, run

EXAMPLES = HERE.parent / "obstructions"
# In a process of its own, since a child's peak memory starts from its parent's.
ENLARGE = """
import sys
from PIL import Image
source, target, width = Image.open(sys.argv[1]), sys.argv[2], int(sys.argv[3])
options = {"quality": 92, "exif": source.info["exif"]} if "jpg" in target else {}
source.resize((width, width // 2)).save(target, **options)
"""

with tempfile.TemporaryDirectory() as name:
    print("| Work | Time | Memory |\n|---|---|---|")
    for megapixels, suffix in ((12, "jpg"), (100, "jpg"), (100, "tif")):
        photo = Path(name) / f"{megapixels}.{suffix}"
        width = round((2e6 * megapixels) ** 0.5)
        subprocess.run(
            [sys.executable, "-c", ENLARGE, EXAMPLES / "carport.jpg", photo, str(width)], check=True
        )
        runs = [run([SUNPATH, "photo", photo, "--lens", "sphere", "--force"]) for _ in range(3)]
        seconds, megabytes = median(one.seconds for one in runs), max(one.megabytes for one in runs)
        print(f"| `photo`, {megapixels} megapixels, {suffix} | {seconds:.1f} s | {megabytes:.0f} MB |")
print_header()
typed = [SUNPATH, "assess", EXAMPLES / "garden.yaml"]
compare(
    "`assess`, a saved mask beside a typed site", [SUNPATH, "assess", EXAMPLES / "carport.yaml"], [typed], 9
)
