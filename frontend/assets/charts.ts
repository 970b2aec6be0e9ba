/** Chart blocks as Plotly figures. */

import Plotly from "plotly.js-cartesian-dist-min";
import { dataIn, tabs } from "./dom";

type Values = (number | string | null)[];
interface Axis { title: string; log: boolean; ticks: [number, string][] | null; range: [number, number] | null }
interface Series {
  name: string;
  style: "line" | "dashed" | "steps" | "points" | "band" | "rows" | "ranges";
  x: Values;
  y: Values;
  y2: Values | null;
  x_low: number[] | null;
  x_high: number[] | null;
  colour: number;
  labels: string[] | null;
  in_legend: boolean;
}
interface Mark { axis: "x" | "y"; value: number; label: string }
interface Chart { title: string; x: Axis; y: Axis; series: Series[]; marks: Mark[]; note: string }

// Okabe and Ito's colours, which stay apart for colour-blind readers; dashes and symbols differ too.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8a6d00", "#5b6770"];
const DASHES = ["dash", "dash", "dot", "dashdot", "longdash"];
const SYMBOLS = ["circle", "circle", "square", "diamond", "triangle-up", "cross", "x"];
const CONFIG = {
  responsive: true,
  displaylogo: false,
  showSendToCloud: false,
  modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
};

/** Plotly reads a little HTML in its labels. */
const plain = (text: string) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const isRows = (series: Series) => series.style === "rows" || series.style === "ranges";

function trace(series: Series): object {
  const color = COLOURS[series.colour % COLOURS.length];
  const y = isRows(series) ? series.y.map((name) => plain(String(name))) : series.y;
  const hover = series.labels ? { hovertext: series.labels.map(plain), hoverinfo: "text+name" } : {};
  const base = { name: plain(series.name), x: series.x, y, showlegend: series.in_legend, ...hover };
  switch (series.style) {
    case "band": {
      const outline = { x: [...series.x, ...series.x.toReversed()], y: [...series.y, ...series.y2!.toReversed()] };
      return { ...base, ...outline, mode: "lines", fill: "toself", fillcolor: `${color}30`, line: { width: 0 }, hoverinfo: "skip" };
    }
    case "points":
      return { ...base, mode: "markers", marker: { color, size: 7, symbol: SYMBOLS[series.colour % SYMBOLS.length] } };
    case "rows":
      return { ...base, type: "bar", orientation: "h", marker: { color, pattern: { shape: series.colour ? "/" : "", solidity: 0.75 } } };
    case "ranges": {
      const reach = (ends: number[]) => ends.map((end, row) => Math.abs(end - Number(series.x[row])));
      const error_x = { array: reach(series.x_high!), arrayminus: reach(series.x_low!), color, thickness: 2, width: 6 };
      return { ...base, mode: "markers", marker: { color, size: 10 }, error_x };
    }
    default: {
      const dash = series.style === "dashed" ? DASHES[series.colour % DASHES.length] : "solid";
      return { ...base, mode: "lines", line: { color, dash, width: series.colour === 7 ? 1.3 : 2, shape: series.style === "steps" ? "hv" : "linear" } };
    }
  }
}

function axis(given: Axis): object {
  return {
    title: { text: plain(given.title), standoff: 8 },
    type: given.log ? "log" : "linear",
    automargin: true,
    zeroline: false,
    gridcolor: "#e6eaee",
    exponentformat: "power",
    minexponent: 5,
    minorloglabels: "complete",
    ...(given.ticks && { tickvals: given.ticks.map(([at]) => at), ticktext: given.ticks.map(([, text]) => plain(text)) }),
    ...(given.range && { range: given.range }),
  };
}

function shape({ axis, value, label }: Mark): object {
  const across = axis === "x" ? "y" : "x";
  return {
    type: "line",
    [`${axis}0`]: value,
    [`${axis}1`]: value,
    [`${across}ref`]: "paper",
    [`${across}0`]: 0,
    [`${across}1`]: 1,
    line: { color: "#222", width: 1.5, dash: "dash" },
    label: { text: plain(label), textposition: "end", textangle: 0, xanchor: axis === "x" ? "center" : "right", yanchor: "bottom" },
  };
}

async function draw(target: HTMLElement, chart: Chart): Promise<void> {
  const rows = chart.series.some(isRows);
  const layout = {
    xaxis: axis(chart.x),
    yaxis: rows ? { type: "category", autorange: "reversed", automargin: true, ticklabelstandoff: 6 } : axis(chart.y),
    shapes: chart.marks.map(shape),
    margin: { l: 10, r: 24, t: 26, b: 10 },
    font: { family: "system-ui, sans-serif", size: 12, color: "#26323c" },
    legend: { orientation: "h", yref: "container", y: 0, yanchor: "bottom", x: 0 },
    separators: ". ",
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
  };
  await Plotly.react(target, chart.series.map(trace), layout, CONFIG);
  target.dataset.drawn = chart.title;
}

export function showCharts(panel: HTMLElement): void {
  const charts = dataIn<Chart[]>(panel);
  const show = (index: number) => {
    panel.querySelector("figcaption")!.textContent = charts[index].note;
    return draw(panel.querySelector(".plot")!, charts[index]);
  };
  if (charts.length > 1) panel.querySelector(".tabs")!.replaceWith(tabs(charts.map((chart) => chart.title), 0, show));
  show(0);
}
