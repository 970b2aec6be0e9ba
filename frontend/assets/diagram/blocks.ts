/** Reliability block diagrams: the system works while a path leads from left to right. */

import { svg } from "../dom";
import { drawGraph } from "./graph";
import type { Branch } from "./logic";
import { type Box, LETTER, type Painter, at, badge, nameBox, short, sum, text, wire } from "./shapes";

const GAP = 16;
const PAD = 10;
const TITLE = 24;

function series(boxes: Box[]): Box {
  const axis = Math.max(10, ...boxes.map((box) => box.axis));
  const shape = svg("g");
  let x = 0;
  for (const [n, box] of boxes.entries()) {
    if (n) shape.append(wire(`M${x - GAP} ${axis}h${GAP}`));
    shape.append(at(x, axis - box.axis, box.shape));
    x += box.width + GAP;
  }
  return { width: Math.max(x - GAP, 0), height: axis + Math.max(10, ...boxes.map((box) => box.height - box.axis)), axis, shape };
}

function parallel(boxes: Box[], label?: string): Box {
  if (!boxes.length) return series(boxes);
  const inner = Math.max(...boxes.map((box) => box.width)) + 2 * GAP;
  const shape = svg("g");
  const joins: number[] = [];
  let y = 0;
  for (const box of boxes) {
    const x = (inner - box.width) / 2;
    joins.push(y + box.axis);
    shape.append(wire(`M0 ${y + box.axis}H${x}M${x + box.width} ${y + box.axis}H${inner}`), at(x, y, box.shape));
    y += box.height + PAD;
  }
  const axis = (joins[0] + joins.at(-1)!) / 2;
  shape.append(wire(`M0 ${joins[0]}V${joins.at(-1)}M${inner} ${joins[0]}V${joins.at(-1)}`));
  const extra = label ? label.length * 7.2 + 24 : 0;
  if (label) shape.append(wire(`M${inner} ${axis}h${extra}`), at(inner + extra / 2 + 4, axis, badge(label)));
  return { width: inner + extra, height: sum(boxes.map((box) => box.height + PAD)) - PAD, axis, shape };
}

export function network(branch: Branch, painter: Painter): Box {
  const { from, to, links = [], directed } = branch.group!.definition.network;
  const [source, sink] = [String(from), String(to)];
  const ends: string[][] = links.map((link: unknown[]) => link.slice(0, 2).map((node) => String(node ?? "?")));
  const nodes = new Map<string, Box>();
  for (const name of new Set([source, ...ends.flat(), sink])) {
    const width = Math.max(26, short(name, 12).length * LETTER + 12);
    const dot = svg("g", { class: "junction", "data-junction": name, "data-network": branch.name }, svg("rect", { width, height: 26, rx: 13 }), text(width / 2, 17, short(name, 12)));
    nodes.set(name, { width, height: 26, axis: 13, shape: dot });
  }
  const edges = ends.map(([start, end], n) => {
    // A two-way link may be drawn either way round, which keeps the source on the left and the sink on the right.
    const turned = !directed && (end === source || start === sink);
    return { from: turned ? end : start, to: turned ? start : end, box: blockDiagram(branch.children[n], painter) };
  });
  const graph = drawGraph(nodes, edges, !!directed);
  const [first, last] = [graph.place(source), graph.place(sink)];
  const leads = wire(`M0 ${first.y}H${first.x}M${last.x} ${last.y}H${graph.width + 6}V${first.y}h6`);
  return { width: graph.width + 12, height: graph.height, axis: first.y, shape: svg("g", {}, links.length > 0 && leads, graph.shape) };
}

function content(branch: Branch, painter: Painter): Box {
  const { form, need, members } = branch.group!;
  if (form === "network") return network(branch, painter);
  const boxes = branch.children.map((child) => blockDiagram(child, painter));
  const running = branch.group!.definition.standby?.need ?? 1;
  const labels = { parallel: undefined, vote: `${need}/${members.length}`, standby: running > 1 ? `${running} run` : "standby", not: "NOT", xor: "XOR" };
  return form === "series" ? series(boxes) : parallel(boxes, labels[form]);
}

export function blockDiagram(branch: Branch, painter: Painter): Box {
  if (branch.state !== "open") {
    const box = nameBox(branch, painter);
    return branch.group ? { ...box, shape: svg("g", {}, box.shape, at(box.width, 0, painter.toggle(branch))) } : box;
  }
  const inner = content(branch, painter);
  const title = [short(branch.name, 40), branch.shared && "shared", painter.note(branch.name)].filter(Boolean).join(" · ");
  const width = Math.max(inner.width + 2 * PAD, title.length * 6.3 + 36);
  const height = inner.height + TITLE + PAD;
  const [x, axis] = [(width - inner.width) / 2, TITLE + inner.axis];
  const frame = svg("g", { class: "frame" }, svg("rect", { width, height, rx: 6 }), text(24, 16, title, "title"));
  const leads = wire(`M0 ${axis}H${x}M${x + inner.width} ${axis}H${width}`);
  return { width, height, axis, shape: svg("g", {}, painter.mark(frame, branch), at(12, 12, painter.toggle(branch)), leads, at(x, TITLE, inner.shape)) };
}
