/** What both notations draw with. */

import { svg } from "../dom";
import type { Branch } from "./logic";

/** A drawing whose top left is at 0, 0. `axis` is where its line joins: a height in a block diagram, a left offset in a tree. */
export interface Box { width: number; height: number; axis: number; shape: SVGElement }

export interface Painter {
  /** A second line of text for a name. */
  note(name: string): string;
  /** Makes a shape stand for a branch: selectable, lit, coloured. */
  mark(shape: SVGElement, branch: Branch): SVGElement;
  toggle(branch: Branch): SVGElement;
}

export const LETTER = 6.9;
export const BOX_HEIGHT = 40;

export const at = (x: number, y: number, ...shapes: (SVGElement | false)[]) => svg("g", { transform: `translate(${x} ${y})` }, ...shapes);
export const wire = (d: string) => svg("path", { class: "wire", d });
export const text = (x: number, y: number, words: string, style = "") => svg("text", { x, y, class: style }, words);
export const short = (words: string, most = 26) => (words.length > most ? `${words.slice(0, most - 1)}…` : words);
export const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);

/** The rectangle of an element, or of a group whose inside is not drawn in it. */
export function nameBox(branch: Branch, painter: Painter): Box {
  const name = short(branch.name);
  const note = short([branch.shared && "shared", painter.note(branch.name)].filter(Boolean).join(" · "));
  const width = Math.max(64, name.length * LETTER + 18, note.length * 6 + 14);
  const shape = svg(
    "g",
    { class: `block ${branch.group ? "assembly" : ""}` },
    svg("rect", { width, height: BOX_HEIGHT, rx: 2 }),
    text(width / 2, note ? 17 : 24, name),
    text(width / 2, 32, note, "note"),
  );
  return { width, height: BOX_HEIGHT, axis: BOX_HEIGHT / 2, shape: painter.mark(shape, branch) };
}

export function badge(words: string): SVGElement {
  return svg("g", { class: "symbol" }, svg("ellipse", { rx: Math.max(14, words.length * 3.6 + 4), ry: 13 }), text(0, 4, words, "note"));
}
