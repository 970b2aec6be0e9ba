/** A form from a schema. */

import { type Option, html, select } from "../dom";
import { listGrid } from "./lists";
import { type Context, type Schema, type Slot, hints, inside, resolve, titleOf } from "./schema";
import { optionsOf, read, written } from "./values";

export type Widget = (schema: Schema, slot: Slot, context: Context) => HTMLElement;
/** Fields that a schema asks for by name. */
export const widgets: Record<string, Widget> = {};

let count = 0;

export function labelled(schema: Schema, slot: Slot, context: Context, control: HTMLElement): HTMLElement {
  control.id = `field-${count++}`;
  const label = html("label", { for: control.id }, titleOf(schema, context));
  if (hints(schema).unit === "time") label.dataset.timed = schema.title;
  const help = schema.description && html("small", { id: `${control.id}-help` }, schema.description);
  if (help) control.setAttribute("aria-describedby", help.id);
  return html("div", { class: "field", "data-path": slot.path }, label, control, help);
}

export function section(schema: Schema, slot: Slot, ...content: HTMLElement[]): HTMLElement {
  const help = schema.description && html("small", {}, schema.description);
  return html("fieldset", { class: "field wide", "data-path": slot.path }, html("legend", {}, schema.title), help, ...content);
}

export function choice(schema: Schema, slot: Slot, context: Context, options: Option[], none = "–"): HTMLElement {
  const all: Option[] = schema.default ? options : [["", none], ...options];
  return labelled(schema, slot, context, select(all, slot.get() ?? schema.default ?? "", (value) => slot.set(value || undefined)));
}

function checkboxes(schema: Schema, slot: Slot, options: Option[]): HTMLElement {
  const stored = slot.get() ?? schema.default ?? [];
  const boxes = options.map(([value]) =>
    html("input", {
      type: "checkbox",
      value,
      checked: [stored].flat().some((own) => own === value || own === "all"),
      onchange: () => slot.set(boxes.filter((box) => box.checked).map((box) => box.value)),
    }),
  );
  return section(schema, slot, html("div", { class: "checks" }, ...boxes.map((box, n) => html("label", {}, box, options[n][1]))));
}

/** One that a kind of study brings, in a file of its name. */
function ownWidget(name: string, schema: Schema, slot: Slot, context: Context): HTMLElement {
  const holder = html("div", { class: "wide" });
  import(`../widgets/${name}.ts`).then((code) => holder.replaceWith(code.default(schema, slot, context)));
  return holder;
}

export function field(given: Schema, slot: Slot, context: Context): HTMLElement {
  const schema = resolve(given, context);
  const item = schema.items && resolve(schema.items, context);
  const name = hints(schema).widget;
  if (name && widgets[name]) return widgets[name](schema, slot, context);
  if (name && name !== "element") return ownWidget(name, schema, slot, context);
  if (schema.enum) return choice(schema, slot, context, optionsOf(schema)!);
  if (item?.enum) return checkboxes(schema, slot, optionsOf(item)!);
  if (schema.properties) return section(schema, slot, fields(schema, slot, context));
  if (schema.type === "object" || item?.properties || item?.prefixItems) return section(schema, slot, listGrid(schema, slot, context));
  if (schema.type === "boolean") {
    const box = html("input", { type: "checkbox", checked: !!(slot.get() ?? schema.default), onchange: () => slot.set(box.checked) });
    return labelled(schema, slot, context, box);
  }
  const input = html("input", {
    value: written(slot.get()),
    placeholder: written(schema.default),
    autocomplete: "off",
    oninput: () => slot.set(read(input.value, schema, context)),
  });
  return labelled(schema, slot, context, input);
}

export function fields(schema: Schema, slot: Slot, context: Context): HTMLElement {
  const shown = Object.entries(schema.properties!).filter(([, own]) => hints(own).widget !== "none" && own.const === undefined);
  shown.sort(([, a], [, b]) => Number(!!hints(b).first) - Number(!!hints(a).first));
  const build = (more: boolean) =>
    shown.filter(([, own]) => !!hints(own).more === more).map(([key, own]) => field(own, inside(slot, key), context));
  const [usual, further] = [build(false), build(true)];
  const inUse = shown.some(([key, own]) => hints(own).more && typeof slot.get()?.[key] === "object");
  const summary = html("summary", {}, "Further options");
  const more = further.length > 0 && html("details", { class: "wide", open: inUse }, summary, html("div", { class: "fields" }, ...further));
  return html("div", { class: "fields" }, ...usual, more);
}
