/** All the elements as one grid, for typing or pasting many at once. */

import { allNames } from "../diagram/logic";
import { html } from "../dom";
import { grid } from "../form/grid";
import type { Context, Schema } from "../form/schema";
import { read, withoutEmpty, written } from "../form/values";
import { remove, rename } from "./edits";
import type { Session } from "./session";
import { sourceOf, summary } from "./sources";
import { upkeepColumns } from "./upkeep";

const NUMBER: Schema = { type: "number" };
const TEXT: Schema = { type: "string" };
const isExponential = (element: any) => element.life?.model === "exponential";
const COLUMNS: [title: string, schema: Schema, value: (element: any) => unknown][] = [
  ["Reliability", NUMBER, (element) => element.reliability],
  ["Probability", NUMBER, (element) => element.probability],
  ["Rate", NUMBER, (element) => (isExponential(element) ? element.life.rate : undefined)],
  ["Analogues", { type: "array", items: NUMBER }, (element) => element.analogues],
  ["Units tested", NUMBER, (element) => element.tested?.units],
  ["Time tested", NUMBER, (element) => element.tested?.time],
  ["Failures", NUMBER, (element) => element.tested?.failures],
  ["Like", TEXT, (element) => element.like],
  ["Description", TEXT, (element) => element.description],
];

/** A source that has no column is kept until the row is given another. */
function elementFrom(cells: string[], before: any, context: Context): object {
  const [reliability, probability, rate, analogues, units, time, failures, like, description] = COLUMNS.map(([, schema], n) => read(cells[n], schema, context));
  const test = withoutEmpty(Object.entries({ units, time, failures }));
  const life = rate === undefined ? undefined : { model: "exponential", rate };
  const typed = withoutEmpty(Object.entries({ reliability, probability, life, analogues, tested: Object.keys(test).length ? test : undefined, like }));
  const { error_factor, repair, location, fit, model, conversion, expression, state } = before;
  const hidden = { fit, model, conversion, expression, state, life: isExponential(before) ? undefined : before.life };
  const factor = (reliability ?? probability) === undefined ? undefined : error_factor;
  return withoutEmpty(Object.entries({ ...(Object.keys(typed).length ? typed : hidden), error_factor: factor, repair, location, description }));
}

const figureColumns = {
  titles: COLUMNS.map(([title]) => title),
  help: "",
  cells(element: any): string[] {
    const values = COLUMNS.map(([, , value]) => written(value(element)));
    return [...values, values.slice(0, -1).some(Boolean) || !sourceOf(element) ? "" : summary(element)];
  },
  element: elementFrom,
};

export function elementGrid(session: Session, context: Context, complain: (message: string) => void): HTMLElement {
  const { model } = session;
  const columns = context.value.spec.kind === "simulation" ? upkeepColumns : figureColumns;
  const known = new Map<string[], { name: string; original: any; cells: string }>();
  const rows = Object.entries(model.elements ?? {}).map(([name, given]) => {
    const original = given ?? {};
    const row = [name, ...columns.cells(original, context)];
    known.set(row, { name, original, cells: row.join("\t") });
    return row;
  });
  const sheet = grid({
    label: "Elements",
    columns: [{ title: "Name" }, ...columns.titles.map((title) => ({ title })), { title: "Other source", readOnly: true }],
    rows,
    changed(now) {
      const present = new Set(now);
      for (const [row, { name }] of known) if (!present.has(row)) remove(model, name), known.delete(row);
      const clashes: string[] = [];
      for (const row of now) {
        const [name, was] = [row[0].trim(), known.get(row)];
        if (was?.cells === row.join("\t")) continue;
        const usable = name && (name === was?.name || !allNames(model).includes(name));
        if (!usable) clashes.push(name ? `“${name}” is used twice.` : "A row has no name.");
        if (!usable && !was) continue;
        if (usable && was && name !== was.name) rename(model, was.name, name);
        const kept = { name: usable ? name : was!.name, original: was?.original ?? {}, cells: usable ? row.join("\t") : "" };
        (model.elements ??= {})[kept.name] = columns.element(row.slice(1), kept.original, context);
        known.set(row, kept);
      }
      complain(clashes[0] ?? "");
      session.selection = [];
      session.changed("grid");
    },
  });
  return html("div", {}, columns.help && html("p", { class: "muted" }, columns.help), sheet);
}
