/** A number of crews, or a number of each kind. */

import { type Widget, section } from "../../form/fields";
import { grid } from "../../form/grid";
import { readNumber, written } from "../../form/values";

const crews: Widget = (schema, slot) => {
  const given = slot.get();
  const sizes: [string, unknown][] = given === undefined ? [] : typeof given === "object" ? Object.entries(given) : [["", given]];
  const sheet = grid({
    label: schema.title!,
    columns: [{ title: "Number of crews" }, { title: "Kind, if there are several" }],
    rows: sizes.map(([kind, size]) => [written(size), kind]),
    changed(rows) {
      const now = rows.map(([size, kind]) => [kind.trim(), readNumber(size.trim())]);
      slot.set(now.length === 1 && !now[0][0] ? now[0][1] : now.length ? Object.fromEntries(now) : undefined);
    },
  });
  return section(schema, slot, sheet);
};

export default crews;
