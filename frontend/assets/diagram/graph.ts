/** Graphs laid out from left to right, with a box on each link. */

import { Graph, layout } from "@dagrejs/dagre";
import { svg } from "../dom";
import { type Box, at, wire } from "./shapes";

export interface Link { from: string; to: string; box: Box }
interface Point { x: number; y: number }

function arrow(tip: Point, from: Point): SVGElement {
  const angle = (Math.atan2(tip.y - from.y, tip.x - from.x) * 180) / Math.PI;
  return svg("path", { class: "arrow", d: "M0 0l-9 -4v8z", transform: `translate(${tip.x} ${tip.y}) rotate(${angle})` });
}

export function drawGraph(nodes: Map<string, Box>, links: Link[], directed: boolean) {
  const graph: any = new Graph({ multigraph: true }).setGraph({ rankdir: "LR", nodesep: 24, ranksep: 44, edgesep: 18, marginx: 4, marginy: 4 });
  const ids = new Map([...nodes.keys()].map((name, n) => [name, `n${n}`]));
  for (const [name, { width, height }] of nodes) graph.setNode(ids.get(name), { width, height });
  links.forEach(({ from, to, box }, n) => graph.setEdge(ids.get(from), ids.get(to), { width: box.width, height: box.height, labelpos: "c" }, `e${n}`));
  layout(graph);
  const centred = (point: Point, box: Box) => at(point.x - box.width / 2, point.y - box.height / 2, box.shape);
  const routes = links.map(({ from, to }, n) => graph.edge(ids.get(from), ids.get(to), `e${n}`));
  const lines = routes.map(({ points }: { points: Point[] }) =>
    svg("g", {}, wire(`M${points.map(({ x, y }) => `${x} ${y}`).join("L")}`), directed && arrow(points.at(-1)!, points.at(-2)!)),
  );
  const place = (name: string): Point => graph.node(ids.get(name));
  const shape = svg("g", {}, ...lines, ...links.map(({ box }, n) => centred(routes[n], box)), ...[...nodes].map(([name, box]) => centred(place(name), box)));
  return { width: Math.max(graph.graph().width, 0), height: Math.max(graph.graph().height, 0), shape, place };
}
