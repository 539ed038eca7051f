import re
from xml.etree import ElementTree

import numpy as np
import pytest

import clupea_models
from clupea.exports.charts import Chart, overlay
from clupea.exports.palette import Palette
from clupea.exports.plots import _figure, render
from clupea.exports.schemas import Size
from clupea.runs.colours import colours_of
from clupea_models.catalog import CATALOG
from clupea_models.core.plot import Guide, Layer, Plot
from clupea_models.core.result import drawable_plots
from support.processes import post


def svg_of(plot, table):
    return render(Chart.of(plot, {"t": table}, {"t": {}}), "svg", Size())


def words_in(svg):
    return "".join(ElementTree.fromstring(svg).itertext())


def chart(layer, table, unit="g^(1/3)", **more):
    return Chart(Plot("p", "T", "X", "Y", [layer], **more), {"t": table}, {"t": {"y": unit}})


def test_plots_come_as_svg_and_png_with_units(http):
    href = post(http, {})["plots"][0]["href"]
    assert "Survivors (fish)" in "".join(ElementTree.fromstring(http.get(href).content).itertext())
    assert http.get(href.replace(".svg", ".png")).content.startswith(b"\x89PNG")
    assert http.get(href.replace("decline", "rise")).status_code == 404


@pytest.mark.parametrize("mark", ["line", "points", "bars", "horizontal_bars", "area"])
def test_names_in_a_plot_stay_text(mark):
    names = ["<script>x</script>", "$\\frac{$", "_north", "bell\x07"]
    table = {"x": [1, 1, 1, 1], "y": [1.0, None, 0.0, -2.0], "name": names}
    layer = {"mark": mark, "table": "t", "x": "x", "y": "y", "series": "name"}
    plot = {"name": "p", "title": "T", "x_label": "X", "y_label": "Y", "layers": [layer], "log_y": True}
    picture = ElementTree.fromstring(svg_of(plot, table))
    assert not [node for node in picture.iter() if node.tag.endswith("script")]
    assert all(name in "".join(picture.itertext()) for name in names[:3])


@pytest.mark.parametrize("role", ["series", "panels"])
def test_rows_with_a_null_name_or_place_do_not_vanish_from_a_plot(role):
    table = {"x": [1, 1, None], "y": [1.0, 2.0, 3.0], "age": [3, None, 3]}
    layer = {"mark": "area", "table": "t", "x": "x", "y": "y", "series": "age" if role == "series" else None}
    plot = {"name": "p", "title": "T", "x_label": "X", "y_label": "Y", "layers": [layer]}
    plot["panels"] = "age" if role == "panels" else None
    text = "".join(ElementTree.fromstring(svg_of(plot, table)).itertext())
    assert "none" in text.rpartition("}")[2]
    assert "not drawn: 1 without x" in text


def test_size_resolution_and_pdf(http):
    href = post(http, {})["plots"][0]["href"].removesuffix(".svg")
    png = http.get(f"{href}.png", params={"width_cm": 12.7, "height_cm": 7.62, "dpi": 300}).content
    assert (int.from_bytes(png[16:20]), int.from_bytes(png[20:24])) == (1500, 900)
    pdf = http.get(f"{href}.pdf", params={"width_cm": 12.7})
    assert pdf.headers["content-type"] == "application/pdf"
    assert re.search(rb"/MediaBox \[ 0 0 360 ", pdf.content)
    assert http.get(f"{href}.png?dpi=9000").json()["errors"][0]["field"] == "dpi"


def test_runs_are_laid_over_each_other(http):
    first, *others = (
        post(http, {"z": z}, params={"label": "same" if z > 1 else "<b>low</b>"}) for z in (1, 2, 3)
    )
    href, ids = first["plots"][0]["href"], [run["id"] for run in others]
    words = words_in(http.get(href, params={"with": ids}).content)
    assert all(name in words for name in ("<b>low</b>", *(f"same {each[:8]}" for each in ids)))
    assert http.get(href, params={"with": ids * 3}).status_code == 422
    assert http.get(href, params={"with": "no-such-run"}).status_code == 404
    cohort = http.post("/v1/models/cohort/examples/baltic-1981/runs").json()
    assert http.get(href, params={"with": cohort["id"]}).json()["errors"][0]["field"] == "with"


def test_an_overlay_gives_each_series_a_panel_and_converts_units():
    layer = Layer("line", "t", "x", "y", series="species")
    table = {"x": [1, 1], "y": [2.0, None], "species": ["cod", "sprat"]}
    both = overlay({"a": chart(layer, table, "g"), "b": chart(layer, table, "kg")})
    assert [both.rows(each)["y"] for each in both.plot.layers] == [[2, None], [2000, None]]
    assert all(both.rows(each)[both.plot.panels] == ["cod", "sprat"] for each in both.plot.layers)
    with pytest.raises(clupea_models.ScenarioError, match="in cm"):
        overlay({"a": chart(layer, table, "g"), "b": chart(layer, table, "cm")})


def test_guides_are_named_and_units_printed():
    drawn = chart(Layer("line", "t", "x", "y"), {"x": [1, 2], "y": [1, 2]}, guides=[Guide("y", 1.5, "Limit")])
    assert all(text in words_in(render(drawn, "svg", Size())) for text in ("Limit", "Y (g¹ᐟ³)"))


def test_a_species_keeps_its_colour_from_plot_to_plot():
    result = clupea_models.run("multispecies", CATALOG["multispecies"].examples[0].scenario)
    plots, seen = drawable_plots(result), {}
    for plot, fixed in zip(plots, colours_of(plots, result.tables), strict=True):
        layers = [
            (layer, {name: list(values) for name, values in result.tables[layer.table].items()})
            for layer in plot.layers
        ]
        palette = Palette(layers, fixed)
        for layer, rows in layers:
            for name in {"cod", "herring", "sprat"} & set(rows.get(layer.series, ())):
                seen.setdefault(name, []).append(palette.look(layer, ("series", name)).colour)
    assert len(seen["herring"]) > 2
    assert [len(set(colours)) for colours in seen.values()] == [1, 1, 1]
    assert len({colours[0] for colours in seen.values()}) == 3


def test_a_larger_sample_gets_no_smaller_points():
    table = {"x": list(np.arange(400.0)), "y": [1.0] * 400, "sex": ["F"] * 187 + ["M"] * 213}
    svg = render(chart(Layer("points", "t", "x", "y", series="sex"), table), "svg", Size()).decode()
    assert len(set(re.findall(r"fill-opacity: ([0-9.]+)", svg))) == 1


def test_a_band_has_the_colour_of_its_line_and_an_unnamed_line_is_solid():
    line, band = Layer("line", "t", "x", "y", "Fitted"), Layer("band", "t", "x", "y", "95% band")
    points, unnamed = Layer("points", "u", "x", "y", series="name"), Layer("line", "u", "x", "y")
    rows = {"x": range(7), "name": list("abcdefg")}
    palette = Palette([(layer, rows) for layer in (points, unnamed, line, band)], {})
    assert palette.look(band, ("label", "95% band")).colour == palette.look(line, ("label", "Fitted")).colour
    assert palette.look(unnamed, ("label", "")).dashes == "-"


def test_code_names_become_words_but_the_labels_of_runs_stay():
    table = {"x": ["box_06", "box_07"], "y": [1e9, 4e9], "prey": ["deposit_feeders", "SD_25"]}
    bars = chart(Layer("bars", "t", "x", "y", series="prey"), table)
    words = words_in(render(overlay({"half_cod": bars, "as_now": bars}), "svg", Size()))
    assert all(text in words for text in ("box 06", "deposit feeders", "SD_25", "half_cod", "2×10⁹"))


def test_bubbles_have_one_scale_in_all_panels_and_a_key_to_it():
    table = {"x": [1, 2, 1, 2], "y": [1, 1, 1, 1], "z": [0.2, None, -0.8, 0.0], "fleet": list("aabb")}
    drawn = chart(Layer("bubbles", "t", "x", "y", "Residual", z="z"), table, panels="fleet")
    first, second = (
        np.concatenate([marks.get_sizes() for marks in axes.collections if len(marks.get_offsets())])
        for axes in _figure(drawn, Size()).axes
    )
    assert second == pytest.approx(4 * first)
    assert all(text in words_in(render(drawn, "svg", Size())) for text in ("Residual +0.4", "Residual -0.4"))
