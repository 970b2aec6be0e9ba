/** The graph from data sets, through studies, to verdicts. */

import { drawGraph } from "../diagram/graph";
import { type Box, LETTER, short, text } from "../diagram/shapes";
import { dataIn, svg } from "../dom";

interface Link { type: "dataset" | "study" | ""; name: string; note: string; state?: string }
const ADDRESSES = { dataset: "/datasets/", study: "/studies/" };
const HEIGHT = 42;

function box(key: string, node: Link): Box {
  const [name, note] = [short(node.name, 40), short(node.note, 46)];
  const width = Math.max(name.length * LETTER, note.length * 6) + 20;
  const frame = svg("rect", { width, height: HEIGHT, rx: node.type ? 3 : 14 });
  const parts = [svg("title", {}, node.name), frame, text(width / 2, 18, name), text(width / 2, 33, note, "note")];
  const attributes = { class: `block ${node.type} ${node.state ?? ""}` };
  const shape = node.type ? svg("a", { ...attributes, href: `${ADDRESSES[node.type]}${key}/` }, ...parts) : svg("g", attributes, ...parts);
  return { width, height: HEIGHT, axis: 0, shape };
}

export default function (holder: HTMLElement): void {
  const graph = dataIn<{ nodes: Record<string, Link>; links: [string, string][] }>(holder);
  const nodes = new Map(Object.entries(graph.nodes).map(([key, node]) => [key, box(key, node)]));
  const links = graph.links.map(([from, to]) => ({ from, to, box: { width: 1, height: 1, axis: 0, shape: svg("g") } }));
  const { width, height, shape } = drawGraph(nodes, links, true);
  holder.append(svg("svg", { width, height, viewBox: `0 0 ${width} ${height}` }, shape));
}
