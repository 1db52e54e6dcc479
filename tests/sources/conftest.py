import pytest

from tests.sources import errata_page
from tests.sources.audit import Audit


@pytest.fixture
def audit(request):
    """Collects a test's verdicts, then holds the errata rows that bear its name to them."""
    verdicts = Audit()
    yield verdicts
    source, item = request.path.stem.split("_")[1], request.node.name.removeprefix("test_")
    verdicts.compare_with(errata_page.rows().get((source, item), []))
