import runpy
from pathlib import Path

ROOT = Path(__file__).parent.parent.parent
PAGE = ROOT / "docs" / "corrections.md"


def test_the_page_is_current():
    written = runpy.run_path(str(ROOT / "scripts" / "corrections_page.py"))["page"]()
    assert PAGE.read_text(encoding="utf-8") == written, "run: python scripts/corrections_page.py"


def test_the_page_gives_printed_and_right_values():
    text = PAGE.read_text(encoding="utf-8")
    assert "| Table C-16 | F2CF-C55 | Torque that the housing bolts transmit | 1308 | 13008 Nm |" in text
    assert "| 0.86 at 20 | 0.89 at 20 |" in text
    assert "| Table A-3 | A35 | Power of ratio 29 at 750 rpm | 20.8 kW | 2.08 kW |" in text
