"""Validates a UCIS XML file with pyucis and prints, as JSON, what pyucis makes of it."""

import json
import sys

from ucis.cover_type_t import CoverTypeT
from ucis.report.coverage_report_builder import CoverageReportBuilder
from ucis.scope_type_t import ScopeTypeT
from ucis.xml import validate_ucis_xml
from ucis.xml.xml_factory import XmlFactory

KINDS = {
    "line": CoverTypeT.STMTBIN,
    "branch": CoverTypeT.BRANCHBIN,
    "toggle": CoverTypeT.TOGGLEBIN,
    "passes": CoverTypeT.PASSBIN,
    "covers": CoverTypeT.COVERBIN,
}


def hits(scope, kind):
    own = sum(item.getCoverData().data for item in scope.coverItems(kind))
    return own + sum(hits(child, kind) for child in scope.scopes(ScopeTypeT.ALL))


validate_ucis_xml(sys.argv[1])
database = XmlFactory.read(sys.argv[1])
groups = CoverageReportBuilder.build(database).covergroups
tops = list(database.scopes(ScopeTypeT.INSTANCE))
summary = {name: sum(hits(top, kind) for top in tops) for name, kind in KINDS.items()}
summary["items"] = {
    f"{group.name}.{item.name}": item.coverage
    for group in groups
    for item in group.coverpoints + group.crosses
}
print(json.dumps(summary))
