"""Draw the home page's pictures from the samples: `python -m tests.browser.pictures`."""

import io

from PIL import Image
from plotly.offline import get_plotlyjs

from components.charts.headline import main_figures
from components.home.home import PICTURES
from core.analyses import ANALYSES
from core.samples import load_sample, sample_preset
from tests.browser import harness

WIDTH, HEIGHT, GREY = 400, 230, "rgba(138,143,152,0.25)"


def headline(analysis):
    data = load_sample(analysis.sample) if analysis.sample else None
    preset = sample_preset(analysis.sample, analysis.command) if data else {}
    result = analysis.run(data, analysis.settings_type.from_mapping(preset))
    return main_figures(analysis, result, "UTC")[0]


def bare(figure):
    """Without words or background, a picture suits any size and either theme."""
    clear = "rgba(0,0,0,0)"
    figure.layout.annotations = ()
    figure.update_layout(
        template="none",
        width=WIDTH,
        height=HEIGHT,
        showlegend=False,
        margin=dict.fromkeys("lrtb", 4),
        paper_bgcolor=clear,
        plot_bgcolor=clear,
        font_color=clear,
    )
    for update in (figure.update_xaxes, figure.update_yaxes):
        update(title=None, showticklabels=False, ticks="", gridcolor=GREY, zeroline=False)
    for trace in figure.data:
        for part in (trace, getattr(trace, "marker", None)):
            if hasattr(part, "showscale"):
                part.showscale = False
        if hasattr(trace, "textfont"):
            trace.textfont.color = clear
    return figure


def main():
    PICTURES.mkdir(exist_ok=True)
    with harness.chromium() as browser:
        tab = browser.new_page(viewport={"width": WIDTH, "height": HEIGHT})
        tab.set_content('<body style="margin:0"><div id="chart"></div>')
        tab.add_script_tag(content=get_plotlyjs())
        for analysis in list(ANALYSES.values())[1:]:
            draw = (
                "f => Plotly.newPlot('chart', JSON.parse(f).data, JSON.parse(f).layout, "
                "{staticPlot: true}).then(() => 0)"
            )
            tab.evaluate(draw, bare(headline(analysis)).to_json())
            picture = Image.open(io.BytesIO(tab.screenshot(omit_background=True)))
            picture.quantize(128).save(PICTURES / f"{analysis.slug}.png", optimize=True)


if __name__ == "__main__":
    main()
