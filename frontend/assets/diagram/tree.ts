/** Fault trees, in the symbols of IEC 61025: each box is a failure. */

import { svg } from "../dom";
import { network } from "./blocks";
import type { Branch } from "./logic";
import { BOX_HEIGHT, type Box, type Painter, at, nameBox, sum, text, wire } from "./shapes";

const GAP = 10;
const SYMBOL = 30;
const OR = "M0 0Q16 8 16 30Q0 20 -16 30Q-16 8 0 0z";
const AND = "M-15 30V15A15 15 0 0 1 15 15V30z";
const TRIANGLE = "M0 0L14 24H-14z";
const CIRCLE = "M0 0a11 11 0 1 0 .01 0z";
const HOUSE = "M0 0l12 9v14h-24v-14z";

function symbol({ group, state, name }: Branch, painter: Painter): SVGElement {
  const drawn = (d: string, label = "") => svg("g", { class: "symbol" }, svg("path", { d }), text(0, 21, label, "tiny"));
  if (!group) return drawn(painter.note(name).startsWith("set as") ? HOUSE : CIRCLE);
  if (state !== "open") return drawn(TRIANGLE);
  const count = group.members.length;
  return {
    series: () => drawn(OR),
    parallel: () => drawn(AND),
    vote: () => drawn(OR, `${count - group.need + 1}/${count}`),
    standby: () => drawn(AND, "spare"),
    xor: () => drawn(`${OR}M-16 35Q0 25 16 35Q0 25 -16 35`),
    not: () => drawn("M0 0a3 3 0 1 0 .01 0zM0 6L14 30H-14z"),
    network: () => svg("g"),
  }[group.form]();
}

export function faultTree(branch: Branch, painter: Painter): Box {
  const head = nameBox(branch, painter);
  const isNetwork = branch.state === "open" && branch.group!.form === "network";
  const graph = isNetwork && network(branch, painter);
  const outline = graph && svg("g", { class: "frame" }, svg("rect", { width: graph.width + 16, height: graph.height + 16, rx: 6 }));
  const below: Box[] = graph
    ? [{ width: graph.width + 16, height: graph.height + 16, axis: graph.width / 2 + 8, shape: svg("g", {}, outline, at(8, 8, graph.shape)) }]
    : branch.children.map((child) => faultTree(child, painter));

  const row = sum(below.map((box) => box.width + GAP)) - GAP;
  const lefts = below.map((_, n) => sum(below.slice(0, n).map((box) => box.width + GAP)));
  const middle = below.length ? (below[0].axis + lefts.at(-1)! + below.at(-1)!.axis) / 2 : 0;
  const shift = Math.max(head.width / 2 - middle, 0);
  const axis = middle + shift;
  const bus = BOX_HEIGHT + (isNetwork ? 6 : SYMBOL + 18);
  const shape = svg(
    "g",
    {},
    wire(`M${axis} ${BOX_HEIGHT}V${below.length ? bus : BOX_HEIGHT + 6}`),
    ...below.map((box, n) => wire(`M${axis} ${bus}H${shift + lefts[n] + box.axis}v10`)),
    ...below.map((box, n) => at(shift + lefts[n], bus + 10, box.shape)),
    at(axis, BOX_HEIGHT + 6, symbol(branch, painter)),
    at(axis - head.width / 2, 0, head.shape),
    branch.group && at(axis + 28, BOX_HEIGHT + 12, painter.toggle(branch)),
  );
  const height = below.length ? bus + 10 + Math.max(...below.map((box) => box.height)) : BOX_HEIGHT + SYMBOL + 4;
  return { width: Math.max(shift + row, axis + Math.max(head.width / 2, 36)), height, axis, shape };
}
