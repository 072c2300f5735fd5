"""HTML for the notebook and for feedback pages. Everything that passes through here is escaped."""

from collections.abc import Iterable
from html import escape

from geodesy_core.sheet.table import Table, Tone, to_html

RULES = """
.geodesy { line-height: 1.45; --rule: #8886; --good: #14702e; --bad: #b3261e; --warn: #8a5a00; }
body[data-jp-theme-light="false"] .geodesy { --good: #7bd88f; --bad: #ff8a80; --warn: #ffcc66; }
.geodesy .scroll { overflow-x: auto; margin: .3em 0 .9em; }
.geodesy.geodesy table { border-collapse: collapse; table-layout: auto; margin: 0; font-size: 13px; }
.geodesy caption { caption-side: top; text-align: left; font-weight: 600; padding: .2em 0; color: inherit; }
.geodesy.geodesy :is(th, td) { padding: .16em .6em; text-align: left; border-bottom: 1px solid var(--rule); }
.geodesy.geodesy th { font-weight: 600; border-bottom-width: 2px; }
.geodesy.geodesy .ruled :is(th, td) { border: 1px solid var(--rule); padding: .1em .4em; }
.geodesy .ruled:has(tr > :nth-child(12)) :is(th, td) { font-size: 12px; padding: .1em .25em; }
.geodesy .ruled:has(tr > :nth-child(12)) :is(th.text, .words) { font-size: 11px; font-weight: 400; min-width: 0; }
.geodesy .ruled tbody tr { height: 1.45em; }
.geodesy.geodesy .number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.geodesy.geodesy th.symbol { text-align: right; }
.geodesy .symbol { font-family: "STIX Two Text", Cambria, "DejaVu Serif", serif; white-space: nowrap; }
.geodesy td.symbol { font-style: italic; }
.geodesy .code, .geodesy code { font-family: var(--jp-code-font-family, monospace); }
.geodesy .note { max-width: 30em; }
.geodesy td.text:first-child { min-width: 9em; }
.geodesy .ruled td.text:first-child { min-width: 0; }
.geodesy .above { display: block; font-size: .8em; line-height: 1.1; color: var(--bad); }
.geodesy .words { display: block; min-width: 6em; white-space: normal; font: 400 12px/1.2 var(--jp-ui-font-family, sans-serif); }
.geodesy.geodesy .ruled th { text-align: center; }
.geodesy .good { color: var(--good); }
.geodesy .bad { color: var(--bad); }
.geodesy .warn { color: var(--warn); }
.geodesy .muted { opacity: .7; }
.geodesy td.text.muted { white-space: nowrap; }
.geodesy .strong { font-weight: 700; }
.geodesy .notice { border-left: 4px solid; padding: .3em .7em; margin: .3em 0; background: #8881; max-width: 60em; }
.geodesy figure { margin: .3em 0; }
.geodesy img { max-width: 100%; background: white; }
.geodesy figcaption { opacity: .8; max-width: 55em; }
.geodesy a { color: var(--jp-content-link-color, #1565c0); text-decoration: underline; }
.geodesy summary { cursor: pointer; font-weight: 600; padding: .2em 0; }
"""
STYLE = f"<style>{RULES}</style>"


FORMULA_STYLE = """<style>
.jp-RenderedMarkdown .geodesy-formulas + table { margin-left: 0; table-layout: auto; }
</style><div class="geodesy-formulas"></div>"""


def block(*parts: str) -> str:
    """Pieces of our own HTML, styled."""
    return f'{STYLE}<div class="geodesy">{"".join(parts)}</div>'


def tables(items: Iterable[Table | None]) -> str:
    return "".join(to_html(table) for table in items if table)


def notice(text: str, tone: Tone = "warn") -> str:
    return f'<div class="notice {tone}">{escape(text)}</div>'


def folded(title: str, html: str) -> str:
    return f"<details><summary>{escape(title)}</summary>{html}</details>"


def paragraph(text: str) -> str:
    return f"<p>{escape(text)}</p>"
