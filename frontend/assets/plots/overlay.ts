/** What can be placed only once the axes are known: zones, and labels that keep clear of each other. */

import { type Chart, type Side, type Zone, isTimeline, plain, shortened } from "./chart";
import { markLines, rowNames, textWidth } from "./layout";
import { TONES } from "./palette";

/** The plotting area: its size in pixels, and each axis's range as Plotly has it. */
export interface Frame { width: number; height: number; outerWidth: number; x: number[]; y: number[] }
/** In pixels from the bottom left of the plotting area. */
interface Patch { x: number; y: number; width: number; height: number }

const LINE = 15;
const SIZE = 11;
const MOST_LABELS = 80;
/** Where a label may stand: its side of the point, and how far its near edge and its middle lie from it. */
const BESIDE = [[1, 8, 0], [-1, 8, 0], [0, 0, 13], [0, 0, -13], [1, 6, 12], [-1, 6, 12], [1, 6, -12], [-1, 6, -12]];
const LED = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7].flatMap((step) => [1, -1].map((side) => [side, 24, step * (LINE - 1)]));

const overlap = (a: Patch, b: Patch) => Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2;

class Overlay {
  readonly shapes: object[];
  readonly annotations: object[] = [];
  private readonly taken: Patch[];
  private readonly lines: Patch[];

  constructor(private readonly chart: Chart, private readonly frame: Frame) {
    this.shapes = markLines(chart);
    this.lines = this.trail();
    this.taken = this.labelledPoints().map(({ x, y }) => ({ x, y, width: 11, height: 11 }));
  }

  /** From 0 to 1 along the axis, if in view. */
  private share(side: Side, value: number): number {
    const [start, end] = this.frame[side];
    return ((this.chart[side].log ? Math.log10(Math.max(value, 0)) : value) - start) / (end - start);
  }

  private isFree(patch: Patch): boolean {
    return !this.taken.some((other) => overlap(patch, other));
  }

  /** Points along the chart's lines and marks, closer together than a label is high. */
  private trail(): Patch[] {
    const { width: across, height: up } = this.frame;
    const lines = this.chart.series
      .filter(({ style }) => ["line", "dashed", "steps"].includes(style))
      .map(({ x, y }) => x.map((own, n) => [this.share("x", own ?? NaN), this.share("y", y[n] ?? NaN)]));
    for (const { axis, value } of this.chart.marks) {
      const share = this.share(axis, value ?? NaN);
      lines.push(axis === "x" ? [[share, 0], [share, 1]] : [[0, share], [1, share]]);
    }
    return lines.flatMap((line) =>
      line.slice(1).flatMap(([x, y], n) => {
        const [dx, dy] = [(line[n][0] - x) * across, (line[n][1] - y) * up];
        const length = Math.min(Math.ceil(Math.hypot(dx, dy) / 8), 300) || 0;
        return Array.from({ length }, (_, step) => ({ x: x * across + (dx * step) / length, y: y * up + (dy * step) / length, width: 0, height: 0 }));
      }),
    );
  }

  /** Of the first few free places, the first that no line crosses, or else the first. */
  private best<P extends Patch>(options: P[]): P | undefined {
    const free = options.filter((option) => this.isFree(option)).slice(0, 8);
    return free.find((option) => !this.lines.some((point) => overlap(option, point))) ?? free[0];
  }

  private write(text: string, patch: Patch, more: object = {}): void {
    this.taken.push(patch);
    const place = { xref: "paper", yref: "paper", x: patch.x / this.frame.width, y: patch.y / this.frame.height, xanchor: "center", yanchor: "middle" };
    this.annotations.push({ text: plain(text), ...place, font: { size: SIZE }, borderpad: 0, showarrow: false, ...more });
  }

  marks(): void {
    const { width: across, height: up } = this.frame;
    for (const { axis, value, label } of this.chart.marks) {
      const [share, width] = [value === null ? NaN : this.share(axis, value), textWidth(label, SIZE) + 6];
      if (!label || !(share >= -1e-9 && share <= 1 + 1e-9)) continue;
      const x = Math.max(Math.min(share * across, across + 20 - width / 2), width / 2 - 10);
      const [edge, inward] = isTimeline(this.chart) ? [-LINE / 2 - 2, LINE] : [up + LINE / 2 + 2, -LINE];
      const options = [0, 1, 2, 3, 4, 5].map((step) =>
        axis === "x"
          ? { x, y: edge + step * inward, width, height: LINE }
          : { x: width / 2 + Math.floor(step / 2) * (across - width) * 0.5, y: share * up + (step % 2 ? -9 : 9), width, height: LINE },
      );
      this.write(label, options.find((patch) => this.isFree(patch)) ?? options[0], { bgcolor: "#ffffffc0" });
    }
  }

  zone({ axis, low, high, label, tone }: Zone): void {
    const ends = [low === null ? -Infinity : low, high === null ? Infinity : high].map((end) => Math.min(Math.max(this.share(axis, end), 0), 1));
    const [from, to] = [Math.min(...ends), Math.max(...ends)];
    if (!(to > from)) return;
    const other = axis === "x" ? "y" : "x";
    const extent = { [`${axis}0`]: from, [`${axis}1`]: to, [`${other}0`]: 0, [`${other}1`]: 1 };
    this.shapes.push({ type: "rect", xref: "paper", yref: "paper", ...extent, layer: "below", fillcolor: `${TONES[tone].colour}2e`, line: { color: "#fff", width: 1 } });
    const [{ width: across, height: up }, width, middle] = [this.frame, textWidth(label, SIZE) + 6, (from + to) / 2];
    const upright = axis === "x" && (to - from) * across < width;
    const options = [0, 1, 2, 3].map((step) =>
      axis === "y"
        ? { x: width / 2 + (across - width) * [1, 0, 0.5, 0.25][step], y: Math.max(middle * up, to * up - LINE * 0.7), width, height: LINE - 3 }
        : upright
          ? { x: middle * across, y: up - width / 2 - step * LINE, width: LINE - 3, height: width }
          : { x: middle * across, y: up - LINE * (step + 0.7), width, height: LINE },
    );
    const patch = this.best(options);
    if (label && patch) this.write(label, patch, { textangle: upright ? -90 : 0, font: { size: SIZE, color: "#566471", style: "italic" } });
  }

  private labelledPoints() {
    const { width: across, height: up } = this.frame;
    return this.chart.series
      .filter((series) => series.style === "labels")
      .flatMap((series) => series.x.map((x, n) => ({ x: this.share("x", x ?? NaN) * across, y: this.share("y", series.y[n] ?? NaN) * up, label: series.labels?.[n] ?? "" })))
      .filter(({ x, y }) => x >= -1 && x <= across + 1 && y >= -1 && y <= up + 1);
  }

  /** Each label takes the nearest free place round its point. One that finds none is left to the pointer. */
  points(): void {
    const { width: across, height: up } = this.frame;
    for (const point of this.labelledPoints().filter(({ label }) => label).slice(0, MOST_LABELS)) {
      const [label, height] = [shortened(point.label), LINE - 2];
      const width = textWidth(label, SIZE) + 3;
      const options = [...BESIDE, ...LED].map(([side, far, rise], n) => ({ x: point.x + side * (far + width / 2), y: point.y + rise, width, height, side, far, led: n >= BESIDE.length }));
      const inside = ({ x, y }: Patch) => x > width / 2 - 2 && x < across + 22 - width / 2 && y > height / 2 && y < up + 12;
      const patch = this.best(options.filter(inside));
      if (!patch) continue;
      const leader = { x: point.x / across, y: point.y / up, ax: patch.side * patch.far, ay: point.y - patch.y, xanchor: patch.side > 0 ? "left" : "right", showarrow: true, arrowhead: 0, arrowwidth: 0.8, arrowcolor: "#7b8893", standoff: 5 };
      this.write(label, patch, patch.led ? leader : {});
    }
  }
}

export function overlay(chart: Chart, frame: Frame): { shapes: object[]; annotations: object[] } {
  const placed = new Overlay(chart, frame);
  placed.marks();
  for (const zone of chart.zones ?? []) placed.zone(zone);
  placed.points();
  const names = isTimeline(chart) ? rowNames(chart, frame.outerWidth).notes : [];
  return { shapes: placed.shapes, annotations: [...placed.annotations, ...names] };
}
