"""Record the known disagreements of a run. The argument is its verification.json."""

import json
import sys
from pathlib import Path

from rc_fenicsx.verification.regression import FILE

recorded = json.loads(FILE.read_text("utf-8"))
for study in json.loads(Path(sys.argv[1]).read_text("utf-8"))["studies"]:
    known = [check for check in study["checks"] if "cause" in check]
    recorded[study["name"]] = {check["label"]: float(f"{check['result']:.4g}") for check in known}
kept = {name: results for name, results in recorded.items() if results}
FILE.write_text(json.dumps(kept, indent=1, ensure_ascii=False) + "\n", "utf-8")
