/** The fields that a plain schema cannot describe. */

import { type Option, button, html, select, tabs } from "../dom";
import { type Widget, choice, field, fields, labelled, section } from "./fields";
import { cards } from "./cards";
import { listGrid } from "./lists";
import { type Schema, hints, inside } from "./schema";

const equipment: Widget = (schema, slot, context) =>
  choice(schema, slot, context, context.equipment!.map((part) => [part.id, "\u2003".repeat(part.depth) + part.name]), "Nothing");

const study: Widget = (schema, slot, context) => {
  const id = { ...slot, get: () => slot.get()?.study, set: (value?: string) => slot.set(value && { study: value }) };
  const { kinds } = hints(schema);
  const offered = kinds ? context.allStudies!.filter((own) => kinds.includes(own.kind)) : context.studies!;
  const options = offered.map((own): Option => [own.id, own.name]);
  return choice(schema, id, context, options, options.length ? "Choose a study" : "This project has no such study yet");
};

const life: Widget = (schema, slot, context) => {
  const families = new Map(schema.oneOf!.map((family) => [family.properties!.model.enum![0], family]));
  const numbers = html("div", { class: "fields" });
  const draw = () => {
    const { model: _, ...parameters } = families.get(slot.get()?.model)?.properties ?? {};
    numbers.replaceChildren(...Object.entries(parameters).map(([key, own]) => field({ ...own, title: key }, inside(slot, key), context)));
  };
  const options = [...families].map(([name, family]): Option => [name, family.title!]);
  const chooser = select([["", "–"], ...options], slot.get()?.model ?? "", (model) => (slot.set(model ? { model } : undefined), draw()));
  draw();
  return html("div", { class: "wide" }, labelled(schema, slot, context, chooser), numbers);
};

/** One of the project's data sets, or rows typed here. */
const table: Widget = (schema, slot, context) => {
  const holder = html("div");
  let typed: object[] = Array.isArray(slot.get()) ? slot.get() : [];
  const found = [...new Set(typed.flatMap(Object.keys))];
  const names = found.length ? found : [...hints(schema).columns!];
  const rows = { ...slot, get: () => typed, set: (value?: object[]) => slot.set((typed = value ?? [])) };
  const drawRows = () => {
    const properties = Object.fromEntries(names.map((name): [string, Schema] => [name, { type: "string", title: name }]));
    const extra = html("input", { "aria-label": "Name of a further column", placeholder: "Further column" });
    const add = () => extra.value.trim() && (names.push(extra.value.trim()), drawRows());
    holder.replaceChildren(
      listGrid({ type: "array", title: schema.title, items: { properties }, "x-form": { firstRow: 2 } }, rows, context),
      html("div", { class: "row" }, extra, button("Add column", add)),
    );
  };
  const options = context.datasets!.map((own): Option => [own.id, `${own.name} (${own.summary})`]);
  const choose = (id: string) => {
    slot.set(id === "rows" ? typed : id ? { dataset: id } : undefined);
    if (id === "rows") drawRows();
    else holder.replaceChildren();
  };
  const chosen = Array.isArray(slot.get()) ? "rows" : (slot.get()?.dataset ?? "");
  if (chosen === "rows") drawRows();
  const source = select([["", "Choose the data"], ...options, ["rows", "Rows typed or pasted here"]], chosen, choose, { "aria-label": schema.title });
  return section(schema, slot, source, holder);
};

const model: Widget = (schema, slot, context) => {
  const holder = html("div", { class: "wide" });
  import("../editor/editor").then(({ modelEditor }) => holder.append(modelEditor(schema, slot, context)));
  return holder;
};

/** A study's form, with its text beside it. */
const spec: Widget = (schema, slot, context) => {
  const body = html("div", {}, fields(schema, slot, context));
  const area = html("textarea", { rows: 24, spellcheck: "false", class: "code", "aria-label": "The study as YAML" });
  const readText = async () => {
    const answer = area.isConnected ? await context.post(context.textUrl!, { text: area.value }) : { spec: slot.get() };
    if (answer) slot.set(answer.spec);
    return !!answer;
  };
  const show = async (asText: number) => {
    if (!!asText === area.isConnected) return true;
    const answer = asText ? await context.post(context.textUrl!, { spec: slot.get() }) : await readText();
    if (!answer) return false;
    area.value = answer.text ?? "";
    body.replaceChildren(asText ? area : fields(schema, slot, context));
    return true;
  };
  context.beforeSave.push(readText);
  return html("div", { class: "wide", "data-path": slot.path }, tabs(["Form", "Text"], 0, show), body);
};

export const specialFields = { cards, equipment, study, life, table, model, spec };
