/** A chart block as runs store it. Blocks stored by earlier releases lack the optional fields. */

export type Side = "x" | "y";
export type Values = (number | null)[];
export type Tone = "grey" | "green" | "yellow" | "orange" | "red" | "blue";
export type Tick = [at: number, label: string];
export interface Axis { title: string; log: boolean; ticks: Tick[] | null; range: [number, number] | null }
export interface Mark { axis: Side; value: number | null; label: string }
export interface Zone { axis: Side; low: number | null; high: number | null; label: string; tone: Tone }

export interface Series {
  name: string;
  style: "line" | "dashed" | "steps" | "points" | "band" | "rows" | "ranges" | "bars" | "areas" | "labels" | "timeline";
  x: Values;
  y: Values;
  y2: Values | null;
  x_low: Values | null;
  x_high: Values | null;
  y_low?: Values | null;
  y_high?: Values | null;
  colour: number;
  tone?: Tone | null;
  labels: string[] | null;
  in_legend: boolean;
}

export interface Chart {
  title: string;
  x: Axis;
  y: Axis;
  series: Series[];
  marks: Mark[];
  zones?: Zone[];
  rows?: [name: string, depth: number][] | null;
  note: string;
  group: string;
}

const LONGEST_NAME = 36;

export const inRows = (series: Series) => ["rows", "ranges", "timeline"].includes(series.style);
export const isTimeline = (chart: Chart) => chart.series.some((series) => series.style === "timeline");
export const shortened = (name: string, most = LONGEST_NAME) => (name.length > most ? `${name.slice(0, most - 1)}…` : name);

/** Plotly reads a little HTML in its labels, links included, and fills in `%{...}`. */
export const plain = (text: string) =>
  String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll("%{", "&#37;{");

/**
 * The same chart with its rows numbered from the top, and named by ticks.
 * Plotly's own categories would trip over a row called `constructor`, and could not be shortened or indented.
 */
export function numbered(chart: Chart): Chart {
  if (!chart.series.some(inRows)) return chart;
  const depths = new Map(chart.rows ?? []);
  for (const name of chart.series.filter(inRows).flatMap((series) => series.y.map(String))) depths.set(name, depths.get(name) ?? 0);
  const places = new Map([...depths.keys()].map((name, place) => [name, place]));
  const ticks = [...depths].map(([name, depth], place): Tick => [place, "\u2003".repeat(depth) + shortened(name)]);
  const series = chart.series.map((one) => (inRows(one) ? { ...one, y: one.y.map((name) => places.get(String(name))!) } : one));
  return { ...chart, series, y: { ...chart.y, log: false, ticks, range: [ticks.length - 0.5, -0.5] } };
}
