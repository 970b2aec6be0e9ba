/** A number for each of some elements: a chance of finding or causing a failure, or a factor of stress. */

import { type Widget, section } from "../../form/fields";
import { type Column, grid } from "../../form/grid";
import { hints } from "../../form/schema";
import { readNumber, written } from "../../form/values";
import { asOptions, withNames } from "./offered";

const CAUSES: Column[] = [{ title: "Probability" }, { title: "Restored with it", options: [["yes", "Yes"]] }];

const ties: Widget = (schema, slot, context) =>
  withNames(schema, context, (names) => {
    const numbers = hints(schema).columns?.map((title) => ({ title })) ?? CAUSES;
    const columns = [{ title: "Part", options: asOptions(names) }, ...numbers];
    const cells = ([name, value]: [string, any]) => [name, written(value?.probability ?? value), value?.restored ? "yes" : ""].slice(0, columns.length);
    const entry = ([name, typed, restored]: string[]) => {
      const number = typed.trim() ? readNumber(typed.trim()) : null;
      return [name, restored ? { probability: number, restored: true } : number];
    };
    const sheet = grid({
      label: schema.title!,
      columns,
      rows: Object.entries(slot.get() ?? {}).map(cells),
      pathOf: (row) => `${slot.path}.${row[0]}`,
      changed: (rows) => slot.set(rows.length ? Object.fromEntries(rows.map(entry)) : undefined),
    });
    return section(schema, slot, sheet);
  });

export default ties;
