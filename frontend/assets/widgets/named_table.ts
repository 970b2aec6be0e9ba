/** A table whose columns the user names: a sheet pasted into its first cell with a header brings its own. */

import { html } from "../dom";
import type { Widget } from "../form/fields";
import { readNumber } from "../form/values";
import { specialFields } from "../form/widgets";

const isNumber = (cell: string) => typeof readNumber(cell) === "number";

/** Rows of measurements always hold a number, so a first row with none is a header. */
function records(text: string): object[] | undefined {
  const [names, ...rows] = text.trimEnd().split(/\r?\n/).map((line) => line.split("\t").map((cell) => cell.trim()));
  const isHeader = names.length > 1 && new Set(names).size === names.length && names.every((name) => name && !isNumber(name));
  if (!isHeader || !rows.some((row) => row.some(isNumber)) || rows.some((row) => row.slice(names.length).some(Boolean))) return;
  return rows.filter((row) => row.some(Boolean)).map((row) => Object.fromEntries(names.map((name, n) => [name, row[n] ?? ""])));
}

const namedTable: Widget = (schema, slot, context) => {
  const holder = html("div", { class: "wide" }, specialFields.table(schema, slot, context));
  const paste = (event: ClipboardEvent) => {
    const rows = (event.target as HTMLElement).dataset.cell === "0,0" && records(event.clipboardData?.getData("text/plain") ?? "");
    if (!rows) return;
    event.preventDefault();
    event.stopPropagation();
    if (slot.get()?.length && !confirm("Replace the whole table with what you pasted?")) return;
    slot.set(rows);
    holder.replaceChildren(specialFields.table(schema, slot, context));
    holder.querySelector<HTMLElement>("[data-cell]")?.focus();
  };
  holder.addEventListener("paste", paste, { capture: true });
  return holder;
};

export default namedTable;
