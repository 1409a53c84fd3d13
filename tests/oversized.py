"""Small files that unfold to gigabytes, or to endless work."""

import gzip
import io
import json
import zipfile

import pandas as pd
import xlsxwriter


def _zipped(members):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return output.getvalue()


def ods(rows):
    spaces = " ".join(
        f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"'
        for each in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        '<table:table table:name="S">'
        f"{rows}</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    return _zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": content,
        }
    )


def repeated_cells():
    return ods(
        '<table:table-row table:number-rows-repeated="95000"><table:table-cell '
        'table:number-columns-repeated="1000" office:value-type="float" office:value="1"/>'
        "</table:table-row>"
    )


def repeated_string():
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        book.add_worksheet().write_column(0, 0, ["x" * 32_000] * 30_000)
    return output.getvalue()


def one_long_line(megabytes=590):
    return gzip.compress(b"1," * 500_000) * megabytes


def large_batch():
    summary = {"format_version": 1, "command": "wind", "sites": ["a"], "notes": [], "tables": ["t"]}
    return _zipped(
        {"summary.json": json.dumps(summary), "t.csv": b"site,x\n" + b"a,1\n" * 20_000_000}
    )


def many_sites(count=50_000):
    return (
        "time,site,ws\n"
        + "".join(
            f"2020-01-01 0{hour}:00Z,s{site},{hour + 3}\n"
            for site in range(count)
            for hour in (0, 1)
        )
    ).encode()


def sparse(sites, until="2020-07-01"):
    """Each site logs every second for a moment, and once more much later."""
    times = [*pd.date_range("2020-01-01", periods=40, freq="s"), pd.Timestamp(until)]
    rows = (f"{time}Z,s{site},{at}\n" for site in range(sites) for at, time in enumerate(times))
    return ("time,site,x\n" + "".join(rows)).encode()
