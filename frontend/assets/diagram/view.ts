/** A model's diagram in either notation, with folding, search, zoom and lighting. */

import { button, html, svg, tabs } from "../dom";
import { blockDiagram } from "./blocks";
import { type Branch, type Model, Outline, allNames, elementOf, groupOf } from "./logic";
import { type Painter, at, text, wire } from "./shapes";
import { faultTree } from "./tree";

const BOXES_AT_FIRST = 30;
const MOST_FOUND = 25;
const MARGIN = 20;

export interface Source {
  model(): Model;
  note(name: string, asTree: boolean): string;
  /** From 0 to 1, to colour by. */
  heat?(name: string): number | undefined;
  isSelected?(branch: Branch): boolean;
  select?(branch: Branch, adding: boolean): void;
  notationChanged?(): void;
}

export class DiagramView {
  readonly element: HTMLElement;
  readonly tools: HTMLElement;
  readonly canvas = html("div", { class: "canvas", tabindex: 0 });
  asTree: boolean;
  private readonly folded: Set<string>;
  private readonly found = html("span", { class: "muted", role: "status" });
  private lit = new Set<string>();
  private zoom?: number;
  private scale = 1;

  constructor(private readonly source: Source) {
    const model = source.model();
    this.asTree = Object.keys(model.gates ?? {}).length > Object.keys(model.functions ?? {}).length;
    this.folded = new Outline(model).crowded(BOXES_AT_FIRST);
    const notation = tabs(["Block diagram", "Fault tree"], Number(this.asTree), (index) => {
      this.asTree = index === 1;
      source.notationChanged?.();
      this.draw();
    });
    const search = html("input", {
      type: "search",
      placeholder: "Find",
      "aria-label": "Find in the diagram",
      oninput: () => this.find(search.value),
      onkeydown: (event) => event.key === "Enter" && event.preventDefault(),
    });
    const zoom = (factor: number) => () => ((this.zoom = this.scale * factor), this.draw());
    const zooms = [button("−", zoom(0.8), { "aria-label": "Zoom out" }), button("+", zoom(1.25), { "aria-label": "Zoom in" })];
    this.tools = html("div", { class: "row tools" }, notation, ...zooms, search, this.found);
    this.element = html("div", { class: "diagram" }, this.tools, this.canvas);
    requestAnimationFrame(() => this.draw(this.asTree ? "[data-name]:not([data-parent])" : undefined));
  }

  /** Light these names, and unfold whatever hides them. */
  light(names: string[]): void {
    this.lit = new Set(names);
    this.unfoldTo(names);
    this.draw(".lit");
  }

  unfoldTo(names: string[]): void {
    const outline = new Outline(this.source.model());
    for (const name of names) for (const group of outline.ancestors(name)) this.folded.delete(group);
  }

  private find(query: string): void {
    const model = this.source.model();
    const words = query.trim().toLowerCase();
    const describe = (name: string) => `${name} ${(elementOf(model, name) ?? groupOf(model, name)!.definition).description ?? ""}`;
    const matches = words ? allNames(model).filter((name) => describe(name).toLowerCase().includes(words)) : [];
    const exact = matches.filter((name) => name.toLowerCase() === words);
    const shown = exact.length ? exact : matches;
    this.found.textContent = !words ? "" : shown.length > MOST_FOUND ? `${shown.length} found: type more` : `${shown.length} found`;
    this.light(shown.length > MOST_FOUND ? [] : shown);
  }

  private pressable(shape: SVGElement, label: string | null, press: (event: MouseEvent | KeyboardEvent) => void): SVGElement {
    shape.setAttribute("tabindex", "0");
    shape.setAttribute("role", "button");
    if (label) shape.setAttribute("aria-label", label);
    shape.addEventListener("click", press);
    shape.addEventListener("keydown", (event) => [" ", "Enter"].includes(event.key) && (event.preventDefault(), press(event)));
    return shape;
  }

  private painter(model: Model): Painter {
    const { source } = this;
    return {
      note: (name) => source.note(name, this.asTree),
      mark: (shape, branch) => {
        const definition = branch.group?.definition ?? elementOf(model, branch.name);
        const heat = source.heat?.(branch.name);
        shape.dataset.name = branch.name;
        if (branch.parent !== undefined) shape.dataset.parent = branch.parent;
        shape.classList.toggle("lit", this.lit.has(branch.name));
        shape.classList.toggle("selected", !!source.isSelected?.(branch));
        shape.classList.toggle("unknown", !definition);
        if (heat !== undefined) shape.style.setProperty("--fill", `hsl(24 95% ${100 - 38 * Math.sqrt(Math.min(heat, 1))}%)`);
        shape.prepend(svg("title", {}, [branch.name, definition?.description].filter(Boolean).join(": ")));
        // Its title names it. A label would have to repeat all the text that it shows.
        return source.select ? this.pressable(shape, null, (event) => source.select!(branch, event.shiftKey || event.ctrlKey || event.metaKey)) : shape;
      },
      toggle: ({ name, state }) => {
        const [sign, label] = { open: ["−", `Fold ${name}`], folded: ["+", `Unfold ${name}`] }[state as string] ?? ["↗", `Go to ${name}`];
        const shape = svg("g", { class: "toggle", "data-toggle": name }, svg("circle", { r: 8 }), text(0, 4, sign));
        return this.pressable(shape, label, () => {
          if (!this.folded.delete(name) && state === "open") this.folded.add(name);
          if (state === "repeat") this.light([name]);
          else this.draw(`[data-toggle="${CSS.escape(name)}"]:not([aria-label^="Go to"])`, "nearest");
        });
      },
    };
  }

  /** Then scrolls to the first shape that matches `show`. */
  draw(show?: string, how: "center" | "nearest" = "center"): void {
    const model = this.source.model();
    const [outline, painter] = [new Outline(model), this.painter(model)];
    const focused = this.canvas.contains(document.activeElement) && (document.activeElement as SVGElement).dataset;
    const picture = svg("svg", { role: "graphics-document", "aria-label": this.asTree ? "Fault tree" : "Block diagram" });
    let [width, height] = [0, MARGIN / 2];
    for (const root of outline.roots) {
      const box = (this.asTree ? faultTree : blockDiagram)(outline.branch(root, this.folded), painter);
      picture.append(at(MARGIN, height, !this.asTree && wire(`M-12 ${box.axis}H0M${box.width} ${box.axis}h12`), box.shape));
      [width, height] = [Math.max(width, box.width + 2 * MARGIN), height + box.height + MARGIN];
    }
    this.scale = this.zoom ?? Math.max(0.72, Math.min(1, (this.canvas.clientWidth - 4) / width));
    picture.setAttribute("viewBox", `0 0 ${width} ${height}`);
    picture.style.width = `${width * this.scale}px`;
    this.canvas.replaceChildren(outline.roots.length ? picture : html("p", { class: "muted" }, "The model is empty. Add its first element."));
    const key = focused && (focused.toggle ? "toggle" : "name");
    if (focused && focused[key as string]) picture.querySelector<SVGElement>(`[data-${key}="${CSS.escape(focused[key as string]!)}"]`)?.focus({ preventScroll: true });
    const target = show && picture.querySelector(show)?.getBoundingClientRect();
    if (!target) return;
    const frame = this.canvas.getBoundingClientRect();
    const inView = target.left >= frame.left && target.right <= frame.right && target.top >= frame.top && target.bottom <= frame.bottom;
    if (how === "center" || !inView) {
      this.canvas.scrollBy(target.x + target.width / 2 - frame.x - frame.width / 2, target.y + target.height / 2 - frame.y - frame.height / 2);
    }
  }
}
