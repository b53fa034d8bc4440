"""`python -m twin.draw` regenerates diagrams/ and docs/images/ in a checkout."""

import sys
from pathlib import Path

from twin.draw.gallery import regenerate


def main() -> None:
    """Write the pictures into the checkout that this file is part of."""
    root = Path(__file__).resolve().parents[2]
    if not (root / "spec" / "chips").is_dir():
        sys.exit(
            "This rewrites the project's own pictures in a checkout. For yours, use `twin diagram`."
        )
    print(f"wrote {len(list(regenerate(root)))} files in diagrams/ and docs/images/")


if __name__ == "__main__":
    main()
