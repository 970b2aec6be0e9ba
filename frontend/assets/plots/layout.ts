/** A chart's axes, legend and marks, as a Plotly layout. */

import { type Chart, type Mark, type Side, type Tick, type Values, inRows, isTimeline, plain } from "./chart";
import { FONT } from "./palette";

const USUAL_HEIGHT = 340;

/** Plotly's own labels on a logarithmic axis run into each other between one and three decades. */
function logTicks(values: Values): Tick[] | null {
  const logs = values.filter((value) => Number(value) > 0).map((value) => Math.log10(Number(value)));
  const [low, high] = [logs.reduce((a, b) => Math.min(a, b), Infinity), logs.reduce((a, b) => Math.max(a, b), -Infinity)];
  if (!(high - low > 0.6 && high - low < 40)) return null;
  const steps = high - low < 2.2 ? [1, 2, 5] : high - low < 3.2 ? [1, 3] : [1];
  const ticks: Tick[] = [];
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

function axis(chart: Chart, side: Side): object {
  const given = chart[side];
  const range = given.range?.every((end) => end !== null && (!given.log || end > 0)) ? given.range : null;
  const marked = chart.marks.filter((mark) => mark.axis === side).map((mark) => mark.value);
  const drawn = chart.series.flatMap((series) => [series[side], series[`${side}_low`], series[`${side}_high`]].flatMap((values) => values ?? []));
  const ticks = given.ticks ?? (given.log ? logTicks(range ?? [...drawn, ...marked]) : null);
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
    ...(range && { range: given.log ? range.map(Math.log10) : [...range] }),
  };
}

function line({ axis, value }: Mark): object {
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

export const markLines = (chart: Chart) => chart.marks.filter(({ axis, value }) => value !== null && (value > 0 || !chart[axis].log)).map(line);

export function height(chart: Chart): number {
  if (!chart.series.some(inRows)) return USUAL_HEIGHT;
  const rows = chart.y.ticks!.length;
  if (isTimeline(chart)) return 120 + rows * (rows > 40 ? 15 : rows > 12 ? 20 : 28);
  return Math.max(Math.min(USUAL_HEIGHT, 130 + 40 * rows), 110 + rows * Math.max(17, 7 * chart.series.length));
}

/** A tree reads by its indents, so its names stand flush left, where Plotly's ticks would stand flush right. */
export function rowNames(chart: Chart, width: number): { room: number; notes: object[] } {
  const size = chart.y.ticks!.length > 40 ? 11 : 12;
  const room = Math.min(0.42 * width, 16 + Math.max(...chart.y.ticks!.map(([, name]) => textWidth(name, size))));
  const notes = chart.y.ticks!.map(([y, whole]) => {
    let name = whole;
    while (name.length > 2 && textWidth(name, size) > room - 12) name = `${name.slice(0, -2)}…`;
    return { text: plain(name), font: { size }, y, x: 0, xref: "paper", xanchor: "left", xshift: 4 - room, showarrow: false, borderpad: 0 };
  });
  return { room, notes };
}

const ruler = document.createElement("canvas").getContext("2d")!;

export function textWidth(text: string, size = FONT.size): number {
  ruler.font = `${size}px ${FONT.family}`;
  return ruler.measureText(text).width;
}

export function layout(chart: Chart, width: number): Record<string, any> {
  const whole = {
    xaxis: axis(chart, "x"),
    yaxis: { ...axis(chart, "y"), ...(chart.series.some(inRows) && { ticklabelstandoff: 6, showgrid: false, fixedrange: true }) },
    shapes: markLines(chart),
    margin: { l: 10, r: 24, t: 26, b: 10 },
    font: FONT,
    legend: { orientation: "h", yref: "container", y: 0, yanchor: "bottom", x: 0, traceorder: "normal" },
    hoverlabel: { namelength: 40 },
    separators: ". ",
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
  };
  if (!isTimeline(chart)) return whole;
  return {
    ...whole,
    barmode: "overlay",
    showlegend: true,
    // A tall timeline is read from the top, so its legend and its scale stand there.
    legend: { ...whole.legend, y: 1, yanchor: "top" },
    xaxis: { ...whole.xaxis, side: "top" },
    yaxis: { ...whole.yaxis, showticklabels: false, automargin: false, title: undefined },
    margin: { l: rowNames(chart, width).room, r: 24, t: 10, b: 24 },
  };
}
