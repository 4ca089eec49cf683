"""One small network in every format: a-b (weight 2) and b-c, then b-c and c-d where there is time."""

import io
from datetime import date

import pandas as pd
import polars as pl

ROWS = {
    "source": ["a", "b", "b", "c"],
    "target": ["b", "c", "c", "d"],
    "date": [date(2020, 1, 1)] * 2 + [date(2020, 2, 1)] * 2,
    "weight": [2.0, 1, 1, 1],
}


def workbook(engine="openpyxl", startrow=0, **sheets):
    buffer = io.BytesIO()
    with pd.ExcelWriter(buffer, engine=engine) as writer:
        for name, columns in sheets.items():
            pd.DataFrame(columns).to_excel(writer, sheet_name=name, index=False, startrow=startrow)
    return buffer.getvalue()


def parquet(columns):
    buffer = io.BytesIO()
    pl.DataFrame(columns, strict=False).write_parquet(buffer)
    return buffer.getvalue()


def gexf(body, graph='mode="dynamic"', version="1.3"):
    return f'<?xml version="1.0"?>\n<gexf xmlns="http://gexf.net/{version}">\n<graph {graph}>\n{body}\n</graph></gexf>'


STATIC = {
    "GraphML": """<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="w" for="edge" attr.name="weight"><default>1</default></key><key id="n" for="node" attr.name="name"/>
<graph edgedefault="undirected">
<node id="n0"><data key="n">a</data></node><node id="n1"><data key="n">b</data></node>
<node id="n2"><data key="n">c</data></node><node id="n3"><data key="n">d</data></node>
<edge source="n0" target="n1"><data key="w">2</data></edge><edge source="n2" target="n1"/>
</graph></graphml>""",
    "GML": """Creator "test"
graph [ node [ id 0 label "a" ] node [ id 1 label "b" graphics [ x 1 y 2 ] ]
node [ id 2 label "c" ] node [ id 3 label "d" ] # a comment
edge [ source 0 target 1 value 1 ] edge [ source 1 target 0 value 1 ] edge [ source 1 target 2 ] ]""",
    "D3 by index": """{"nodes": [{"name": "c"}, {"name": "b"}, {"name": "a"}, {"name": "d"}],
"links": [{"source": 2, "target": 1, "value": 2}, {"source": 0, "target": 1, "value": 1}]}""",
    "Cytoscape": """{"elements": {"nodes": [{"data": {"id": "d"}}],
"edges": [{"data": {"source": "a", "target": "b", "weight": 2}}, {"data": {"source": "b", "target": "c"}}]}}""",
    "Pajek": '% a comment\n*Vertices 4\n1 "a" 0.1 0.2\n2 "b"\n3 c\n4 "d"\n*Edges\n1 2 2 c Red\n*Edgeslist\n2 3\n',
    "GEXF": gexf(
        '<nodes><node id="d"/></nodes><edges><edge source="a" target="b" weight="2"/><edge source="b" target="c"/></edges>',
        "",
    ),
    "matrix": ",a,b,c,d\na,0,2,0,0\nb,2,0,1,0\nc,0,1,0,0\nd,0,0,0,0\n",
}
DYNAMIC = {
    "CSV": pl.DataFrame(ROWS, strict=False).write_csv(),
    "xlsx": workbook(startrow=2, About={"Made up": ["for a test"]}, Ties=ROWS),
    "ods": workbook("odf", Sheet1=ROWS),
    "Parquet": parquet(ROWS),
    "JSON records": pl.DataFrame(ROWS, strict=False).write_json(),
    "GEXF": gexf(
        """<edges><edge source="a" target="b" weight="2" endopen="2"/><edge source="b" target="c" start="1"/>
<edge source="c" target="d"><spells><spell start="2" end="2"/></spells></edge></edges>"""
    ),
    "Pajek": '*Vertices 4\n1 "a" [1]\n2 "b" [1-*]\n3 "c"\n4 "d" [2]\n*Edges\n1 2 2 [1]\n2 3 [1-2]\n3 4\n',
    "SoNIA": "//test\nAlphaId\tLabel\na\tA\nFromId\tToId\tStartTime\tEndTime\tArcWeight\na\tb\t1\t2\t2\nb\tc\t1\t3\t1\nc\td\t2\t3\t1\n",
    "DGS": 'DGS004\nnull 0 0\nst 1\nan a\nae x a b weight=2\nae y "b" c\nst 2\ndn a\nae z c d\n',
}
