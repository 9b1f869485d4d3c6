"""axe-core, run on a page as it stands."""

from axe_playwright_python.sync_playwright import Axe


def serious_violations(page, within=None):
    """A line for each element with a serious or critical fault. `within` is a selector."""
    return [
        f"{rule['id']}: {node['html'][:200]}: {node['failureSummary']}"
        for rule in Axe().run(page, within).response["violations"]
        for node in rule["nodes"]
        if node["impact"] in ("serious", "critical")
    ]
