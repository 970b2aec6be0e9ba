/** Series as Plotly traces. */

import { type Chart, type Series, type Values, plain } from "./chart";
import { look } from "./palette";

const figure = (value: number | null) => Number(value?.toPrecision(6)).toLocaleString("en", { maximumSignificantDigits: 6 }).replaceAll(",", " ");

function errorBars(middle: Values, low: Values | null | undefined, high: Values | null | undefined, style: object) {
  if (!low || !high) return undefined;
  const reach = (ends: Values) => ends.map((end, n) => (end === null ? 0 : Math.abs(end - Number(middle[n]))));
  return { array: reach(high), arrayminus: reach(low), ...style };
}

function filled(color: string, shape: string) {
  return { color, pattern: { shape, bgcolor: color, fgcolor: "#fff", fgopacity: 0.85, size: 6, solidity: 0.25 } };
}

function spans(series: Series, chart: Chart, color: string, pattern: string): object {
  const [starts, ends] = [series.x_low!, series.x_high!];
  const hovertext = starts.map((start, n) => {
    const row = chart.y.ticks![series.y[n]!][1].trim();
    const lines = [`${row}: ${series.name}`, `${figure(start)} to ${figure(ends[n])}`, series.labels?.[n]];
    return lines.filter((line): line is string => !!line).map(plain).join("<br>");
  });
  return {
    type: "bar",
    orientation: "h",
    base: starts,
    x: ends.map((end, n) => Number(end) - Number(starts[n])),
    width: 0.72,
    // The outline keeps a span visible however short it is.
    marker: { ...filled(color, pattern), line: { color, width: series.tone === "green" || series.tone === "grey" ? 0 : 1 } },
    hovertext,
    hoverinfo: "text",
  };
}

/** Ranges of several series on one row stand a little apart. */
function staggered(series: Series, chart: Chart): Values {
  const peers = chart.series.filter((other) => other.style === "ranges");
  const shared = new Set(peers.flatMap((other) => other.y)).size < peers.flatMap((other) => other.y).length;
  const offset = shared ? ((peers.indexOf(series) + 0.5) / peers.length - 0.5) * 0.6 : 0;
  return series.y.map((row) => row! + offset);
}

function styled(series: Series, chart: Chart): object {
  const dotted = new Set(chart.series.filter((other) => ["points", "labels", "ranges"].includes(other.style)).map((other) => other.colour));
  const { colour: color, dash, symbol, pattern } = look(series, dotted.has(0) && dotted.has(1));
  const isBar = series.style === "rows" || series.style === "bars";
  const whisker = { color: isBar ? "#26323c" : color, thickness: series.style === "ranges" ? 2 : 1.3, width: series.style === "ranges" ? 6 : 3 };
  const errors = { error_x: errorBars(series.x, series.x_low, series.x_high, whisker), error_y: errorBars(series.y, series.y_low, series.y_high, whisker) };
  switch (series.style) {
    case "timeline":
      return spans(series, chart, color, pattern);
    case "band": {
      const known = series.x.map((_, n) => n).filter((n) => series.y[n] !== null && series.y2![n] !== null);
      const round = (out: Values, back: Values) => [...known.map((n) => out[n]), ...known.toReversed().map((n) => back[n])];
      const outline = { x: round(series.x, series.x), y: round(series.y, series.y2!) };
      return { ...outline, mode: "lines", fill: "toself", fillcolor: `${color}30`, line: { width: 0 }, hoverinfo: "skip" };
    }
    case "areas":
      return { mode: "lines", stackgroup: "all", line: { color, width: 1 }, fillpattern: { ...filled(`${color}b0`, pattern).pattern, size: 8, solidity: 0.15 }, fillcolor: `${color}b0` };
    case "points":
    case "labels":
      return { ...errors, mode: "markers", marker: { color, size: series.style === "labels" ? 10 : 7, symbol } };
    case "ranges": {
      const hovertext = series.labels?.map(plain) ?? series.x.map((value, n) => `${figure(value)} (${figure(series.x_low![n])} to ${figure(series.x_high![n])})`);
      return { ...errors, y: staggered(series, chart), mode: "markers", marker: { color, size: 10, symbol }, hovertext, hoverinfo: "text" };
    }
    case "rows":
    case "bars":
      return { ...errors, type: "bar", orientation: series.style === "rows" ? "h" : "v", marker: filled(color, pattern) };
    default: {
      const line = { color, dash: series.style === "dashed" ? dash : "solid", width: series.colour === 7 ? 1.3 : 2 };
      return { ...errors, mode: "lines", line: { ...line, shape: series.style === "steps" ? "hv" : "linear" } };
    }
  }
}

export function traces(chart: Chart): object[] {
  return chart.series.map((series) => ({
    name: plain(series.name),
    x: series.x,
    y: series.y,
    showlegend: series.in_legend,
    ...(series.labels && { hovertext: series.labels.map(plain), hoverinfo: series.style === "labels" ? "text+x+y" : "text+name" }),
    ...styled(series, chart),
  }));
}
