/** The panel that edits whatever is selected. */

import { type Form, type Group, allNames, elementOf, groupOf } from "../diagram/logic";
import { type Option, button, html, select } from "../dom";
import { choice, field, fields, labelled } from "../form/fields";
import { type Context, type Schema, type Slot, inside, resolve } from "../form/schema";
import { addElement, rename, setMembers, writeGroup } from "./edits";
import type { Picked, Session } from "./session";
import { SIMULATED_SOURCES, SOURCES, SOURCE_KEYS, changeSource, sourceOf } from "./sources";

const FORMS: Record<Form, [block: string, tree: string]> = {
  series: ["Series: all must work", "OR: any failure is enough"],
  parallel: ["Parallel: one is enough", "AND: all must fail"],
  vote: ["k of n must work", "Vote: k of n must fail"],
  standby: ["Standby: one runs at a time", "Standby: spares take over"],
  network: ["Network", "Network"],
  not: ["NOT", "NOT"],
  xor: ["XOR: an odd number fail", "XOR: an odd number fail"],
};

export class Inspector {
  readonly element = html("div", { class: "inspector" });

  constructor(private readonly session: Session, private readonly context: Context, private readonly base: string) {}

  draw(asTree: boolean): void {
    const { model, selection } = this.session;
    const picked = selection.length === 1 ? selection[0] : undefined;
    const [element, group] = picked ? [elementOf(model, picked.name), groupOf(model, picked.name)] : [];
    delete this.element.dataset.path;
    if (!picked || !(element || group)) {
      const hint = selection.length > 1 ? `${selection.length} are selected. Group them with the buttons above.` : "Select a block to edit it. Hold Shift to select several.";
      return this.element.replaceChildren(html("p", { class: "muted" }, hint));
    }
    const section = element ? "elements" : group!.isGate ? "gates" : "functions";
    const slot: Slot = {
      path: (this.element.dataset.path = `${this.base}.${section}.${picked.name}`),
      get: () => model[section]![picked.name],
      set: (value) => ((model[section]![picked.name] = value), this.session.changed("inspector")),
    };
    const schema = resolve(this.context.schema.properties!.spec.properties![element ? "elements" : "functions"].additionalProperties as Schema, this.context);
    const own = element ? this.elementFields(picked.name, schema, slot) : this.groupFields(picked, group!, schema, slot, asTree);
    this.element.replaceChildren(this.nameField(picked), ...own, ...(element && !this.simulated ? ["location", "description"] : ["description"]).map((key) => this.field(schema, slot, key)));
  }

  private get simulated(): boolean {
    return this.context.value.spec.kind === "simulation";
  }

  private field(schema: Schema, slot: Slot, path: string): HTMLElement {
    for (const key of path.split(".")) [schema, slot] = [resolve(schema, this.context).properties![key], inside(slot, key)];
    return field(schema, slot, this.context);
  }

  private plain(title: string, control: HTMLElement): HTMLElement {
    const made = labelled({ title }, { path: "", get() {}, set() {} }, this.context, control);
    delete made.dataset.path;
    return made;
  }

  /** Renames as it is typed, so that leaving the field redraws nothing under the pointer. */
  private nameField(picked: Picked): HTMLElement {
    const complaint = html("p", { class: "error", role: "alert" });
    const input = html("input", {
      value: picked.name,
      autocomplete: "off",
      oninput: () => {
        const name = input.value.trim();
        const taken = name !== picked.name && allNames(this.session.model).includes(name);
        complaint.textContent = taken ? `“${name}” is taken, so it is still called “${picked.name}”.` : "";
        if (!name || taken) return;
        const [before, after] = [picked.name, name].map((own) => `${this.element.dataset.path!.slice(0, -picked.name.length)}${own}`);
        for (const place of [this.element, ...this.element.querySelectorAll<HTMLElement>("[data-path]")]) {
          place.dataset.path = after + place.dataset.path!.slice(before.length);
        }
        rename(this.session.model, picked.name, name);
        picked.name = name;
        this.session.changed("inspector");
      },
    });
    const made = this.plain("Block name", input);
    made.append(complaint);
    return made;
  }

  private elementFields(name: string, schema: Schema, slot: Slot): HTMLElement[] {
    const holder = html("div");
    const others = Object.keys(this.session.model.elements!).filter((other) => other !== name);
    const sources = this.simulated ? SIMULATED_SOURCES : SOURCES;
    const show = (index: number) => {
      const repairable = this.context.value.spec.measure === "availability";
      const keys = sources[index].keys.filter((key) => key !== "repair" || (!this.simulated && (repairable || slot.get()?.repair)));
      const like = () => choice(schema.properties!.like, inside(slot, "like"), this.context, others.map((other) => [other, other]));
      holder.replaceChildren(...keys.map((key) => (key === "like" ? like() : this.field(schema, slot, key))));
    };
    const first = sources.indexOf(sourceOf(slot.get() ?? {}) ?? sources.find((source) => source.matches(slot.get() ?? {})) ?? sources[0]);
    const chooser = select(sources.map((source, n): Option => [String(n), source.label]), String(first), (index) => {
      const element = slot.get() ?? {};
      changeSource(element, sources[Number(index)], this.simulated);
      slot.set(element);
      show(Number(index));
    });
    show(first);
    const further = Object.entries(schema.properties!).filter(([key]) => ![...SOURCE_KEYS, "location", "description"].includes(key));
    const upkeep = this.simulated ? [fields({ properties: Object.fromEntries(further) }, slot, this.context)] : [];
    return [this.plain("Its figure comes from", chooser), holder, ...upkeep];
  }

  private groupFields(picked: Picked, group: Group, schema: Schema, slot: Slot, asTree: boolean): HTMLElement[] {
    const { session } = this;
    const { model } = session;
    const current = () => groupOf(model, picked.name)!;
    const forms = Object.entries(FORMS).filter(([form]) => form !== "not" || group.members.length < 2);
    const form = select(forms.map(([key, labels]): Option => [key, labels[Number(asTree)]]), group.form, (chosen) => {
      writeGroup(model, picked.name, { ...current(), form: chosen as Form });
      session.changed();
    });
    const made = [this.plain("Logic", form)];
    if (group.form === "vote") {
      const counted = (k: number) => (asTree ? group.members.length - k + 1 : k);
      const k = select(group.members.map((_, n): Option => [`${n + 1}`, `${n + 1} of ${group.members.length}`]), `${counted(group.need)}`, (chosen) => {
        writeGroup(model, picked.name, { ...current(), need: counted(Number(chosen)) });
        session.changed("inspector");
      });
      made.push(this.plain(asTree ? "Fails when at least this many fail" : "Works when at least this many work", k));
    }
    if (group.form === "standby") made.push(...[...(this.simulated ? ["need"] : []), "switch", "dormant"].map((key) => this.field(schema, slot, `standby.${key}`)));
    if (group.form === "network") made.push(...this.networkFields(schema, slot));
    else if (group.form !== "not" || !group.members.length) {
      const add = (member: string) => {
        setMembers(model, picked.name, [...current().members, member]);
        session.select({ name: member, parent: picked.name });
      };
      const others = allNames(model).filter((other) => other !== picked.name && !group.members.includes(other));
      const reuse = select([["", "Choose one to share"], ...others.map((other): Option => [other, other])], "", add);
      made.push(html("div", { class: "field" }, button("Add a new element inside", () => add(addElement(model)))), this.plain("Add an existing block inside", reuse));
    }
    const whole = button("Make this the whole system", () => ((model.top = picked.name), session.changed()));
    if (!this.simulated) made.push(this.field(schema, slot, "required"));
    return [...made, ...(model.top === picked.name ? [] : [html("div", { class: "field" }, whole)])];
  }

  private networkFields(schema: Schema, slot: Slot): HTMLElement[] {
    const { model } = this.session;
    const links = inside(inside(slot, "network"), "links");
    const create = () => {
      for (const [, , name] of links.get() ?? []) if (name && !allNames(model).includes(name)) addElement(model, name);
      this.session.changed("inspector");
    };
    const described = resolve(schema.properties!.network, this.context).properties!.links;
    const description = "In the diagram, click one node and then another to link them, or the same node twice to branch off to a new one.";
    const table = field({ ...described, description, "x-form": { columns: ["Node", "Node", "Element"] } }, links, this.context);
    table.addEventListener("change", create);
    table.addEventListener("paste", create);
    return [table, ...["from", "to", "directed"].map((key) => this.field(schema, slot, `network.${key}`))];
  }
}
