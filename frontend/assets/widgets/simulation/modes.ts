/** The modes, as a grid. A mode that names no function needs the whole, and one that needs null needs nothing. */

import type { Option } from "../../dom";
import { type Widget, section } from "../../form/fields";
import { grid } from "../../form/grid";
import { readNumber, withoutEmpty, written } from "../../form/values";
import { following, namesAmong } from "./offered";

const modes: Widget = (schema, slot, context) =>
  following(
    () => namesAmong("logic", context.value.spec),
    (names) => {
      // A function is marked, since it could itself be called "nothing".
      const options: Option[] = [["whole", "The whole system"], ["nothing", "Nothing"], ...names.map((name): Option => [`=${name}`, name])];
      const shown = (needs: unknown) => (needs === undefined ? "whole" : needs === null ? "nothing" : `=${needs}`);
      const stored = (cell: string) => (cell === "nothing" ? null : ["", "whole"].includes(cell) ? undefined : cell.replace(/^=/, ""));
      const entry = ([name, load, needs]: string[]) => [name.trim(), withoutEmpty([["load", load.trim() ? readNumber(load.trim()) : undefined], ["needs", stored(needs)]])];
      const sheet = grid({
        label: schema.title!,
        columns: [{ title: "Mode" }, { title: "Load" }, { title: "Needs", options }],
        rows: Object.entries<any>(slot.get() ?? {}).map(([name, mode]) => [name, written(mode?.load), shown(mode?.needs)]),
        pathOf: (row) => `${slot.path}.${row[0].trim()}`,
        changed: (rows) => slot.set(rows.length ? Object.fromEntries(rows.map(entry)) : undefined),
      });
      return section(schema, slot, sheet);
    },
  );

export default modes;
