/** The model editor: a toolbar, the live diagram, the inspector, and the grid of elements. */

import { type Form, type Model, Outline, allNames, elementOf, groupNames, groupOf } from "../diagram/logic";
import { DiagramView } from "../diagram/view";
import { type Option, button, html, select } from "../dom";
import { field } from "../form/fields";
import { type Context, type Schema, type Slot, inside } from "../form/schema";
import * as edits from "./edits";
import { elementGrid } from "./elements";
import { Inspector } from "./inspector";
import { type Origin, Session } from "./session";
import { summary } from "./sources";

class Editor {
  readonly element: HTMLElement;
  private readonly session: Session;
  private readonly view: DiagramView;
  private readonly inspector: Inspector;
  private readonly toolbar = html("div", { class: "toolbar" });
  private readonly sheet = html("div", { "data-elsewhere": true });
  private readonly complaint = html("p", { class: "error", role: "alert" });
  private readonly listing = html("details", { ontoggle: () => this.drawGrid() }, html("summary", {}, "All elements, as a grid that takes a paste"), this.sheet, this.complaint);
  private junction?: SVGElement;

  constructor(private readonly model: Model, private readonly context: Context, private readonly base: string) {
    this.session = new Session(model, (origin) => this.draw(origin), (section) => this.drawSection(section));
    this.inspector = new Inspector(this.session, context, base);
    this.view = new DiagramView({
      model: () => model,
      note: (name) => (elementOf(model, name) ? summary(elementOf(model, name)) : !groupOf(model, name) ? "not defined" : name === model.top ? "the whole" : ""),
      isSelected: ({ name, parent }) => this.session.selection.some((picked) => picked.name === name && picked.parent === parent),
      select: ({ name, parent }, adding) => {
        const others = adding ? this.session.selection.filter((picked) => picked.parent === parent) : [];
        const rest = others.filter((picked) => picked.name !== name);
        this.session.select(...rest, ...(rest.length < others.length ? [] : [{ name, parent }]));
      },
      notationChanged: () => this.draw(undefined),
    });
    this.view.canvas.addEventListener("click", (event) => this.link((event.target as Element).closest<SVGElement>("[data-junction]")));
    const panes = html("div", { class: "panes" }, this.view.element, this.inspector.element);
    this.element = html("div", { class: "editor", "data-path": `${base}.elements`, onkeydown: (event) => this.key(event) }, this.toolbar, panes, this.listing);
    context.revealers.set("model", (path) => this.reveal(path));
    context.beforeSave.push(async () => !(this.element.isConnected && this.complaint.textContent && (this.complaint.scrollIntoView(), true)));
    this.draw(undefined);
  }

  private draw(origin: Origin): void {
    this.view.unfoldTo(this.session.selection.map((picked) => picked.name));
    this.view.draw(".selected", "nearest");
    this.drawToolbar();
    if (origin !== "inspector") this.inspector.draw(this.view.asTree);
    if (origin !== "grid") this.drawGrid();
  }

  private drawGrid(): void {
    this.complaint.textContent = "";
    const complain = (message: string) => (this.complaint.textContent = message);
    this.sheet.replaceChildren(this.listing.open ? elementGrid(this.session, this.context, complain) : "");
  }

  private drawSection(key: string): void {
    const slot = inside({ path: this.base, get: () => this.model, set() {} }, key);
    const old = this.element.closest("form")?.querySelector(`[data-path="${slot.path}"]`);
    old?.replaceWith(field(this.context.schema.properties!.spec.properties![key], slot, this.context));
  }

  /** Add a new element, or share an existing block, beside the selection or else beside the whole. */
  private add(form: Form, existing?: string): void {
    const { model, session, view } = this;
    const beside = session.selection[0] ?? { name: new Outline(model).roots[0] };
    const name = existing ?? edits.addElement(model);
    const parent = beside.name === undefined ? edits.group(model, [name], undefined, form, view.asTree) : edits.addBeside(model, beside.name, beside.parent, name, form, view.asTree);
    session.select({ name, parent });
    if (!existing) this.inspector.element.querySelector("input")?.select();
  }

  private place(names: string[]): void {
    const { model, view } = this;
    let whole = new Outline(model).roots[0] ?? edits.group(model, [names.shift()!], undefined, "series", view.asTree);
    for (const name of names) whole = edits.addBeside(model, whole, undefined, name, "series", view.asTree);
    this.session.select();
  }

  private group(form: Form): void {
    const { parent } = this.session.selection[0];
    const members = this.session.selection.map((picked) => picked.name);
    this.session.select({ name: edits.group(this.model, members, parent, form, this.view.asTree), parent });
  }

  private addFunction(form: Form): void {
    const name = edits.freshName(this.model, form === "network" ? "network" : this.view.asTree ? "gate" : "function");
    const beside = form === "network" ? this.session.selection[0] : undefined;
    edits.writeGroup(this.model, name, { form, members: [], isGate: this.view.asTree });
    this.model.top ??= name;
    this.session.select({ name, parent: beside && edits.addBeside(this.model, beside.name, beside.parent, name, "series", this.view.asTree) });
  }

  private remove(): void {
    for (const { name, parent } of this.session.selection) edits.remove(this.model, name, parent);
    this.session.select();
  }

  private drawToolbar(): void {
    const { model, session, context } = this;
    const [asTree, count] = [this.view.asTree, session.selection.length];
    const [series, parallel] = asTree ? ["under OR", "under AND"] : ["in series", "in parallel"];
    const menu = (label: string, options: Option[], choose: (value: string) => void, disabled: boolean) =>
      select([["", label], ...options], "", choose, { "aria-label": label, disabled });
    const blocks = allNames(model).filter((name) => name !== model.top && name !== session.selection[0]?.name).map((name): Option => [name, name]);
    const groupings: Option[] = [["series", series], ["parallel", parallel], ["vote", "as k of n"], ["standby", "as standby"], ["network", "as a network"], count > 1 ? ["xor", "under XOR"] : ["not", "under NOT"]];
    const placed = new Outline(model).home;
    const unplaced = Object.keys(model.elements ?? {}).filter((name) => !placed.has(name));
    const fromEquipment = () => (edits.fromEquipment(model, context, context.value.equipment ?? null, asTree), session.select());
    this.toolbar.replaceChildren(
      button(`Add ${series}`, () => this.add("series")),
      button(`Add ${parallel}`, () => this.add("parallel")),
      menu(`Reuse ${series}`, blocks, (name) => this.add("series", name), !blocks.length),
      menu(`Reuse ${parallel}`, blocks, (name) => this.add("parallel", name), !blocks.length),
      menu("Group", groupings, (form) => this.group(form as Form), !count),
      button("Add network", () => this.addFunction("network")),
      button(asTree ? "New gate" : "New function", () => this.addFunction("series"), { title: "A separate function, such as an operating mode" }),
      button("From equipment", fromEquipment, { disabled: !context.equipment?.length, title: "Every part that can fail it, in series" }),
      ...(unplaced.length ? [button(`Place ${unplaced.length} unused ${series}`, () => this.place(unplaced))] : []),
      // The diagram does not show these, yet in a simulation they may act on others.
      ...(unplaced.length ? [menu("Edit unused", unplaced.map((name): Option => [name, name]), (name) => session.select({ name }), false)] : []),
      button("Remove", () => this.remove(), { disabled: !count }),
      button("Undo", () => session.undo(), { disabled: !session.canUndo }),
      button("Redo", () => session.redo(), { disabled: !session.canRedo }),
    );
  }

  /** The first click on a network's node marks it, and the second makes a link with a new element. */
  private link(junction: SVGElement | null): void {
    const first = this.junction?.isConnected && this.junction.dataset.network === junction?.dataset.network ? this.junction : undefined;
    this.junction?.classList.remove("selected");
    this.junction = first || !junction ? undefined : junction;
    this.junction?.classList.add("selected");
    if (!first || !junction) return;
    const parent = junction.dataset.network!;
    const links: string[][] = (groupOf(this.model, parent)!.definition.network.links ??= []);
    let end = junction.dataset.junction!;
    for (let n = 1; first === junction && (n === 1 || links.flat().includes(end)); n++) end = `n${n}`;
    const name = edits.addElement(this.model);
    links.push([first.dataset.junction!, end, name]);
    this.session.select({ name, parent });
  }

  private key(event: KeyboardEvent): void {
    const typing = (event.target as Element).matches("input, select, textarea");
    if (typing) return event.key === "Enter" ? event.preventDefault() : undefined;
    if (event.key === "Delete") this.remove();
    else if ((event.ctrlKey || event.metaKey) && /^[zy]$/i.test(event.key)) event.key === "z" ? this.session.undo() : this.session.redo();
  }

  private reveal(path: string): void {
    const names = { elements: Object.keys(this.model.elements ?? {}), functions: groupNames(this.model), gates: groupNames(this.model) };
    const found = Object.entries(names).flatMap(([section, own]) => own.filter((name) => `${path}.`.startsWith(`${this.base}.${section}.${name}.`)));
    const name = found.sort((a, b) => b.length - a.length)[0];
    if (name !== undefined) this.session.select({ name, parent: new Outline(this.model).home.get(name) });
  }
}

export function modelEditor(_: Schema, elements: Slot, context: Context): HTMLElement {
  return new Editor(context.value.spec, context, elements.path.replace(/\.elements$/, "")).element;
}
