/** A Markov chain's state diagram. */

import { html, svg } from "../dom";
import { drawGraph } from "./graph";
import { type Box, LETTER, short, text } from "./shapes";

const MOST_TRANSITIONS = 150;

export interface Chain { transitions?: unknown[][]; start?: unknown; up?: unknown[] }

export function stateDiagram({ transitions = [], start, up = [] }: Chain): HTMLElement {
  const moves = transitions.filter(([from, to]) => from != null && to != null && from !== to).map((move) => move.map((part) => String(part ?? "?")));
  if (!moves.length || moves.length > MOST_TRANSITIONS) {
    return html("p", { class: "muted" }, moves.length ? "There are too many transitions to draw." : "The diagram appears here as you add transitions.");
  }
  const states = new Map<string, Box>();
  for (const name of new Set(moves.flatMap((move) => move.slice(0, 2)))) {
    const works = up.map(String).includes(name);
    const width = Math.max(88, short(name).length * LETTER + 28);
    const note = [name === String(start) && "start", works ? "works" : "down"].filter(Boolean).join(", ");
    const shape = svg("g", { class: `block ${works ? "up" : "down"}` }, svg("rect", { width, height: 48, rx: 24 }), text(width / 2, 22, short(name)), text(width / 2, 37, note, "note"));
    states.set(name, { width, height: 48, axis: 24, shape });
  }
  const links = moves.map(([from, to, rate]) => {
    const width = rate.length * 6.2 + 10;
    const shape = svg("g", { class: "rate" }, svg("rect", { width, height: 16 }), text(width / 2, 12, rate, "note"));
    return { from, to, box: { width, height: 16, axis: 8, shape } };
  });
  const { width, height, shape } = drawGraph(states, links, true);
  const picture = svg("svg", { viewBox: `0 0 ${width} ${height}`, style: `width: ${width}px; margin-block: 12px`, role: "img", "aria-label": "State diagram" }, shape);
  return html("div", { class: "diagram" }, html("div", { class: "canvas", tabindex: 0 }, picture));
}
