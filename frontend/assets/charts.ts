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

/** Plotly's own labels on a logarithmic axis run into each other between one and three decades. */
function logTicks(values: Values): [number, string][] | null {
  const logs = values.filter((value) => Number(value) > 0).map((value) => Math.log10(Number(value)));
  const [low, high] = [Math.min(...logs), Math.max(...logs)];
  if (!(high - low > 0.6 && high - low < 40)) return null;
  const steps = high - low < 2.2 ? [1, 2, 5] : high - low < 3.2 ? [1, 3] : [1];
  const ticks: [number, string][] = [];
  for (let power = Math.floor(low) - 1; power <= high + 1; power += Math.ceil((high - low) / 7)) {
    const raised = [...String(power)].map((sign) => "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"["-0123456789".indexOf(sign)]).join("");
    for (const step of steps) {
      const value = Number(`${step}e${power}`);
      const short = power >= -3 && power <= 5;
      ticks.push([value, short ? value.toLocaleString("en").replaceAll(",", " ") : `${step > 1 ? `${step}×` : ""}10${raised}`]);
    }
  }
  return ticks;
}

function axis(given: Axis, values: Values): object {
  const ticks = given.ticks ?? (given.log ? logTicks(values) : null);
  return {
    title: { text: plain(given.title), standoff: 8 },
    type: given.log ? "log" : "linear",
    automargin: true,
    zeroline: false,
    gridcolor: "#e6eaee",
    exponentformat: "power",
    minexponent: 5,
    minorloglabels: "complete",
    ...(ticks && { tickvals: ticks.map(([at]) => at), ticktext: ticks.map(([, text]) => plain(text)) }),
    ...(given.range && { range: given.range }),
  };
}

function shape({ axis, value }: Mark): object {
  const across = axis === "x" ? "y" : "x";
  return {
    type: "line",
    [`${axis}0`]: value,
    [`${axis}1`]: value,
    [`${across}ref`]: "paper",
    [`${across}0`]: 0,
    [`${across}1`]: 1,
    line: { color: "#222", width: 1.5, dash: "dash" },
  };
}

function caption({ axis, value, label }: Mark, chart: Chart): object {
  const place = axis === "x" ? { y: 1, yref: "paper" } : { x: 0, xref: "paper", xanchor: "left" };
  return { text: plain(label), [axis]: chart[axis].log ? Math.log10(value) : value, ...place, yanchor: "bottom", showarrow: false };
}

async function draw(target: HTMLElement, chart: Chart): Promise<void> {
  const rows = chart.series.find(isRows)?.y.length;
  const along = (key: "x" | "y") => [...chart.series.flatMap((series) => series[key]), ...chart.marks.filter((mark) => mark.axis === key).map((mark) => mark.value)];
  if (rows) target.style.height = `${Math.min(340, 130 + 40 * rows)}px`;
  const layout = {
    xaxis: axis(chart.x, along("x")),
    yaxis: rows ? { type: "category", range: [rows - 0.5, -0.5], automargin: true, ticklabelstandoff: 6 } : axis(chart.y, along("y")),
    shapes: chart.marks.map(shape),
    annotations: chart.marks.map((mark) => caption(mark, chart)),
    margin: { l: 10, r: 24, t: 26, b: 10 },
    font: { family: "system-ui, sans-serif", size: 12, color: "#26323c" },
    legend: { orientation: "h", yref: "container", y: 0, yanchor: "bottom", x: 0 },
    separators: ". ",
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
  };
  await Plotly.react(target, chart.series.map(trace), layout, CONFIG);
  target.dataset.drawn = chart.title;
  performance.mark("plot drawn");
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
