/** Drawing a chart block with Plotly, zooming it, and saving it as an image. */

import Plotly from "plotly.js-cartesian-dist-min";
import { type Format, save } from "../save";
import { type Chart, isTimeline, numbered, plain } from "./chart";
import { height, layout, rowNames } from "./layout";
import { type Frame, overlay } from "./overlay";
import { traces } from "./traces";

const CONFIG = {
  responsive: true,
  displaylogo: false,
  showSendToCloud: false,
  typesetMath: false,
  modeBarButtons: [["zoom2d", "pan2d", "resetScale2d"]],
};
const TITLE_HEIGHT = 34;

/** What Plotly adds to the element that it draws in. */
interface Plot extends HTMLElement {
  data: object[];
  layout: Record<string, any>;
  _fullLayout: Record<string, any>;
  on(event: string, listener: () => void): void;
}

function frameOf({ _fullLayout: { xaxis, yaxis, width } }: Plot): Frame {
  return { width: xaxis._length, height: yaxis._length, outerWidth: width, x: xaxis.range, y: yaxis.range };
}

export async function draw(target: HTMLElement, stored: Chart): Promise<void> {
  const [plot, chart] = [target as Plot, numbered(stored)];
  plot.style.height = `${height(chart)}px`;
  // Afresh, since an update would keep the last chart's height.
  await Plotly.newPlot(plot, traces(chart), layout(chart, plot.clientWidth), isTimeline(chart) ? { ...CONFIG, displayModeBar: false } : CONFIG);
  let placed = "";
  const place = async () => {
    const frame = frameOf(plot);
    const changes = { ...overlay(chart, frame), ...(isTimeline(chart) && { "margin.l": rowNames(chart, frame.outerWidth).room }) };
    // Placing is itself a change of layout, which calls this again.
    if (JSON.stringify(changes) === placed) return;
    placed = JSON.stringify(changes);
    await Plotly.relayout(plot, changes);
  };
  if (chart.marks.length || chart.zones?.length || chart.series.some(({ style }) => style === "labels" || style === "timeline")) {
    await place();
    plot.on("plotly_relayout", place);
  }
  plot.dataset.drawn = chart.title;
  performance.mark("plot drawn");
}

/** Scales the x axis about its middle, then shifts it by a share of its length. */
export function move(target: HTMLElement, scale: number, shift = 0): Promise<unknown> {
  const [start, end] = frameOf(target as Plot).x;
  const [middle, half] = [(start + end) / 2 + shift * (end - start), (scale * (end - start)) / 2];
  return Plotly.relayout(target, { "xaxis.range": [middle - half, middle + half] });
}

/** As it is now, zoom included, and under its title: away from the page, a picture must say what it is. */
export async function saveImage(target: HTMLElement, title: string, format: Format): Promise<void> {
  const { data, layout: shown, _fullLayout: drawn } = target as Plot;
  const { l, r, t, b } = drawn._size;
  const height = drawn.height + TITLE_HEIGHT;
  const titled = {
    ...shown,
    title: { text: plain(title), font: { size: 14, weight: 600 }, x: 0, xref: "container", y: 1, yref: "container", yanchor: "top", pad: { l: 10, t: 10 } },
    margin: { l, r, t: t + TITLE_HEIGHT, b, autoexpand: false },
    legend: { ...shown.legend, y: shown.legend.y * (1 - TITLE_HEIGHT / height) },
  };
  const url = await Plotly.toImage({ data, layout: titled, config: CONFIG }, { format, width: drawn.width, height, scale: format === "png" ? 2 : 1 });
  const content = url.slice(url.indexOf(",") + 1);
  const bytes = format === "png" ? Uint8Array.from(atob(content), (sign) => sign.charCodeAt(0)) : decodeURIComponent(content);
  save(new Blob([bytes], { type: format === "png" ? "image/png" : "image/svg+xml" }), title, format);
}
