/** Lists and maps of the schema, as grids. */

import { grid } from "./grid";
import { type Context, type Schema, type Slot, hints, resolve, titleOf } from "./schema";
import { optionsOf, read, withoutEmpty, written } from "./values";

export function listGrid(schema: Schema, slot: Slot, context: Context): HTMLElement {
  const isMap = schema.type === "object";
  const item = resolve((isMap ? schema.additionalProperties : schema.items) as Schema, context);
  const keys = Object.keys(item.properties ?? {});
  const parts = item.prefixItems ?? (keys.length ? Object.values(item.properties!) : [{ ...item, title: "Value" }]);
  const cells = [...(isMap ? [{ type: "string", title: "Name" }] : []), ...parts.map((part) => resolve(part, context))];

  const spread = (value: any): unknown[] => (item.prefixItems ? value : keys.length ? keys.map((key) => value[key]) : [value]);
  const gather = (values: unknown[]) =>
    item.prefixItems ? values.map((value) => value ?? null) : keys.length ? withoutEmpty(keys.map((key, n) => [key, values[n]])) : (values[0] ?? null);
  const stored: unknown[][] = isMap
    ? Object.entries(slot.get() ?? {}).map(([name, value]) => [name, ...spread(value)])
    : (slot.get() ?? []).map(spread);

  return grid({
    label: schema.title ?? "",
    firstRow: hints(schema).firstRow,
    columns: cells.map((cell, n) => ({ title: hints(schema).columns?.[n] ?? titleOf(cell, context), options: optionsOf(cell) })),
    rows: stored.map((row) => cells.map((_, n) => written(row[n]))),
    pathOf: (row, n) => `${slot.path}.${isMap ? row[0].trim() : n}`,
    changed(rows) {
      const values = rows.map((row) => row.map((text, n) => read(text, cells[n], context)));
      const whole = isMap ? Object.fromEntries(values.map(([name, ...rest]) => [name ?? "", gather(rest)])) : values.map(gather);
      slot.set(values.length ? whole : undefined);
    },
  });
}
