from functools import cache

import pytest


@pytest.fixture(scope="session")
def exported(tmp_path_factory):
    """Gives the path of a board's FMU for this platform, which is exported only once."""

    @cache
    def export(board, chip_only=False):
        from fmu_host import HERE

        from twin.adapters.fmi import export_fmu

        path = tmp_path_factory.mktemp("exported") / "unit.fmu"
        export_fmu(board, path, chip_only=chip_only, platforms=HERE)
        return str(path)

    return export
